using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Compiler.Typing.DotNet;

namespace Gft.Compiler.Typing;

/// <summary>
/// Types one body and, in the same pass, translates it to GFTIL (Δ ⊢ e : T ⇝ e' ⊣ Δ'). To the rules about permissions it adds
/// those of each form of syntax. These call one another, as the forms nest, and do so through this class.
/// </summary>
internal sealed class BodyTyper(ProgramTyper program, NameScope names, string name, SyntaxNode source, BodyWork work)
    : FlowTyper(program, names, name, source, work)
{
    public IBodyObserver? Observer => Program.Observer as IBodyObserver;

    public Operands Operands => field ??= new(this);

    public Values Values => field ??= new(this);

    public Locals Locals => field ??= new(this);

    public ExpressionTyper Expressions => field ??= new(this);

    public PlaceResolver Places => field ??= new(this);

    public OperatorTyper Operators => field ??= new(this);

    public Conditions Conditions => field ??= new(this);

    public Patterns Patterns => field ??= new(this);

    public Assertions Assertions => field ??= new(this);

    public CallResolver Calls => field ??= new(this);

    public Invocations Invocations => field ??= new(this);

    public Creation Creation => field ??= new(this);

    public Lambdas Lambdas => field ??= new(this);

    public StatementTyper Statements => field ??= new(this);

    public Returns Returns => field ??= new(this);

    public Exceptions Exceptions => field ??= new(this);

    public DotNetTyper DotNet => field ??= new(this);

    // M ⇝ M'
    public static Translation Translate(ProgramTyper program, BodySource source)
    {
        Diagnostic? plainError = null;
        Translation result = Attempts.Choose(program, source.Scope.File, work =>
        {
            BodyTyper body = new(program, source.Scope, source.Symbol.Name, source.Body, work) { IsStable = source.Symbol.IsStable };
            body.TranslateMethod(source.Symbol);
            if (!work.IsPrecise && !work.NeedsPrecision)
            {
                plainError = program.Diagnostics.Items.FirstOrDefault(item => item.Severity == Severity.Error);
            }

            return work.Output;
        });
        result.PlainError = plainError;
        return result;
    }

    /// <summary>Types a body only to find out what it leaves.</summary>
    public static MethodSummary Summarize(ProgramTyper program, BodySource source)
    {
        SummaryBuilder summary = new(source.Symbol);
        BodyTyper body = new(program, source.Scope, source.Symbol.Name, source.Body, new BodyWork { IsPrecise = true }) { Summary = summary };
        bool observesUnwinding = program.ObservesUnwinding;
        body.TranslateMethod(source.Symbol);
        body.Output.Withdraw();
        program.ObservesUnwinding = observesUnwinding;
        return summary.Finish(body);
    }

    /// <param name="result">Null to take the type from the first <c>return</c>.</param>
    /// <param name="captured">For each of the first parameters, which stand for what the lambda captures, the states that it is in.</param>
    /// <param name="onEntry">Adds what else is known when the lambda starts.</param>
    public List<Block> TranslateLambda(
        IReadOnlyList<Parameter> parameters, GftType? result, IReadOnlyList<StateSet?> captured, Action<BodyTyper>? onEntry)
    {
        DeclareParameters(parameters, captured.Count);
        foreach ((Variable capture, StateSet? states) in Parameters.Zip(captured))
        {
            Narrowing.Learn(capture, states);
        }

        Returns.Begin(parameters, result, outcomes: null, captured.Count);
        onEntry?.Invoke(this);
        return TranslateSource();
    }

    public GftType Resolve(TypeSyntax syntax, ClassSymbol? relative = null) => Program.Types.Resolve(syntax, Names, relative);

    private static string? WhyReadOnly(Parameter parameter, bool isCapture)
    {
        if (isCapture)
        {
            return "a lambda captures its value, not the variable";
        }

        if (parameter.Name == Parameter.ReceiverName)
        {
            return "it is the receiver";
        }

        bool isObject = parameter.Incoming.ObjectPart is not null || parameter.Outgoing.ObjectPart is not null;
        return isObject ? "the caller's variable takes on its outgoing type" : null;
    }

    private void TranslateMethod(MethodSymbol method)
    {
        Signature signature = method.Signature;
        Program.Place = method.Span;
        DeclareParameters(signature.Parameters, captures: 0);
        Claims.Begin(method);

        bool promisesOutcomes = signature.Parameters.Any(parameter => parameter.Thrown is not null);
        Work.NeedsPrecision |= promisesOutcomes;
        Summary?.Watch(Parameters);
        if (Summary is not null || promisesOutcomes)
        {
            Flow.EnterGuarded(handler: null, (IThrowWatcher?)Summary ?? new ThrowOutcomes(this, signature.Parameters), method.Span);
        }

        Returns.Begin(signature.Parameters, signature.Result, signature.Outcomes, captures: 0);
        List<Block> blocks = TranslateSource();
        Output.Functions.Insert(0, new Function(method, Parameters, blocks));
    }

    private void DeclareParameters(IReadOnlyList<Parameter> parameters, int captures)
    {
        if (parameters.Count > Limits.Parameters)
        {
            Report(Code.PastLimit, parameters[Limits.Parameters].Span, $"one function can have at most {Limits.Parameters} parameters");
        }

        foreach (Parameter parameter in parameters)
        {
            bool isCapture = Parameters.Count < captures;
            Variable variable = DeclareParameter(parameter, isCapture ? CauseKind.Captured : CauseKind.Declared);
            Local local = new(variable, parameter.Incoming) { ReadOnlyBecause = WhyReadOnly(parameter, isCapture) };
            Locals.Add(new Identifier(parameter.Span, parameter.Name), local);
        }

        Flow.EnterBlock(Source.Span.End);
    }

    private List<Block> TranslateSource()
    {
        switch (Source)
        {
            case BlockStatement block:
                Statements.TranslateAll(block.Statements);
                Returns.FallOff(block.Span.LastCharacter);
                break;
            case Expression value:
                Returns.ReturnBody(value);
                break;
            default:
                throw SyntaxTree.Unknown(Source);
        }

        return ControlFlow.Arrange(Flow.Entry);
    }
}
