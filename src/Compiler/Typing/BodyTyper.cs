using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Compiler.Typing.DotNet;

namespace Gft.Compiler.Typing;

/// <summary>The functions that one body translates to, and the classes of its lambdas.</summary>
internal sealed class Translation
{
    public List<Function> Functions { get; } = [];

    public List<ClassSymbol> Closures { get; } = [];

    /// <summary>A lambda is being typed only to learn its result type, for choosing a .NET overload.</summary>
    public bool IsTrial { get; set; }

    /// <summary>How often each loop has been typed, and where its head ended. A lambda gets a new typer on each visit, so this is kept here.</summary>
    public Dictionary<(Span Loop, bool IsTrial), (int Visits, VariableMap<Binding> Head)> LoopHeads { get; } = [];

    /// <summary>The work so far towards <see cref="Limits.ExitWork"/>.</summary>
    public long ExitWork { get; set; }

    /// <summary>GFT0003 has been reported, so the rest of the translation need not be right.</summary>
    public bool IsPastLimit { get; set; }

    public (int Functions, int Closures) Mark => (Functions.Count, Closures.Count);

    /// <summary>Throws away what was added after <paramref name="mark"/>.</summary>
    public void Withdraw((int Functions, int Closures) mark = default)
    {
        Closures[mark.Closures..].ForEach(closure => closure.Withdraw());
        Closures.RemoveRange(mark.Closures, Closures.Count - mark.Closures);
        Functions.RemoveRange(mark.Functions, Functions.Count - mark.Functions);
    }
}

/// <summary>
/// Types one body and, in the same pass, translates it to GFTIL (Δ ⊢ e : T ⇝ e' ⊣ Δ'). The rules live in the collaborators,
/// which reach one another through this class.
/// </summary>
internal sealed class BodyTyper
{
    private readonly Block _entry = new(null);
    private readonly SyntaxNode _code;
    private readonly List<Variable> _parameters = [];

    public BodyTyper(ProgramTyper program, NameScope names, string name, SyntaxNode code, Translation output)
    {
        (Program, Names, Name, _code, Output) = (program, names, name, code, output);
        Flow = new Flow(this, _entry);
    }

    public ProgramTyper Program { get; }

    public NameScope Names { get; }

    public string Name { get; }

    public Translation Output { get; }

    public bool IsStable { get; init; }

    public bool IsStrict => Names.File.IsStrict;

    public IReadOnlyList<Variable> Parameters => _parameters;

    public Flow Flow { get; }

    public Joins Joins => field ??= new(this);

    public Moves Moves => field ??= new(this);

    public Values Values => field ??= new(this);

    public Locals Locals => field ??= new(this);

    public Loans Loans => field ??= new(this);

    public LettingGo LettingGo => field ??= new(this, _code);

    public Decisions Decisions => field ??= new(this);

    public UnfinishedProtocols Unfinished => field ??= new(this);

    public Mismatches Mismatches => field ??= new(this);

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

    public Loops Loops => field ??= new(this);

    public Returns Returns => field ??= new(this);

    public Exceptions Exceptions => field ??= new(this);

    public DotNetTyper DotNet => field ??= new(this);

    // M ⇝ M'
    public static Translation Translate(ProgramTyper program, BodySource source)
    {
        MethodSymbol method = source.Symbol;
        program.Place = method.Span;
        BodyTyper body = new(program, source.Scope, method.Name, source.Body, new Translation()) { IsStable = method.IsStable };
        List<Block> blocks = body.Run(method.Signature.Parameters, method.Signature.Result, method.Signature.Outcomes);
        body.Output.Functions.Insert(0, new Function(method, body.Parameters, blocks));
        return body.Output;
    }

    /// <param name="result">Null to take the type from the first <c>return</c>.</param>
    /// <param name="captures">How many of the parameters stand for the variables that a lambda captures.</param>
    public List<Block> Run(IReadOnlyList<Parameter> parameters, GftType? result, Outcomes? outcomes = null, int captures = 0)
    {
        if (parameters.Count > Limits.Parameters)
        {
            Report(Code.PastLimit, parameters[Limits.Parameters].Span, $"one function can have at most {Limits.Parameters} parameters");
        }

        foreach (Parameter parameter in parameters)
        {
            Declare(parameter, isCapture: _parameters.Count < captures);
        }

        Flow.Scope = Flow.Scope with { End = _code.Span.End };
        Returns.Begin(parameters, result, outcomes, captures);
        if (_code is BlockStatement block)
        {
            Statements.TranslateAll(block.Statements);
            Returns.FallOff(block.Span.LastCharacter);
        }
        else if (_code is Expression value)
        {
            Returns.ReturnBody(value);
        }

        return ControlFlow.Arrange(_entry);
    }

    public GftType Resolve(TypeSyntax syntax, ClassSymbol? relative = null) => Program.Types.Resolve(syntax, Names, relative);

    public void Report(Code code, Span span, string message, string? help = null) => Report(new Diagnostic(code, span, message).WithHelp(help));

    public void Report(Diagnostic diagnostic, string? subject = null)
    {
        if (AppliesHere(diagnostic))
        {
            Program.Diagnostics.Report(diagnostic, subject);
        }
    }

    /// <summary>Reports what an earlier release accepted: as the error in strict code, and as GFT3003 in any other.</summary>
    public void ReportStrict(Diagnostic error)
    {
        if (AppliesHere(error))
        {
            Program.ReportStrict(Names.File, error);
        }
    }

    private bool AppliesHere(Diagnostic diagnostic)
    {
        // No object has a state where no control can get to.
        bool isAboutFlow = diagnostic.Code is Code.MayBeNull or Code.MissingReturn or (>= Code.WrongState and <= Code.MatchMissesState);
        Reach needed = diagnostic.Severity == Severity.Warning ? Reach.Live : isAboutFlow ? Reach.Impossible : Reach.Unreachable;
        return Flow.Reach >= needed;
    }

    private void Declare(Parameter parameter, bool isCapture)
    {
        Variable variable = Flow.NewVariable(parameter.Name, parameter.Incoming, parameter.Span);
        _parameters.Add(variable);
        Flow.Define(variable, parameter.Incoming, new Cause(isCapture ? CauseKind.Captured : CauseKind.Declared, parameter.Span));
        if (parameter.IsBorrowed)
        {
            Moves.MarkBorrowed(variable);
        }

        string? readOnlyBecause = isCapture ? "a lambda captures its value, not the variable"
            : parameter.Name == Parameter.ReceiverName ? "it is the receiver"
            : (parameter.Incoming.ObjectPart ?? parameter.Outgoing.ObjectPart) is not null ? "the caller's variable takes on its outgoing type"
            : null;
        Locals.Add(new Identifier(parameter.Span, parameter.Name), new Local(variable, parameter.Incoming) { ReadOnlyBecause = readOnlyBecause });
    }
}
