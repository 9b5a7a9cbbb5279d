using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Compiler.Typing.Libraries;

namespace Gft.Compiler.Typing;

/// <summary>What a lambda is wanted as. A part that is null is left to the lambda.</summary>
internal sealed record LambdaShape(bool IsOnce, IReadOnlyList<Parameter?> Parameters, GftType? Result)
{
    public static LambdaShape Unknown { get; } = new(false, [], null);

    /// <summary>The once type that is wanted, of which each library has a copy.</summary>
    public ClassSymbol? Once { get; init; }

    /// <summary>Adds what the lambda's only caller is known to give it.</summary>
    public Action<BodyTyper>? OnEntry { get; init; }

    public static LambdaShape Of(Signature signature, bool isOnce) =>
        new(isOnce, [.. signature.Explicit], signature.Result) { Once = isOnce ? signature.Receiver?.Incoming.ObjectPart?.Class : null };
}

/// <summary>Translates a lambda to an object of a new class, whose fields are what it captures.</summary>
internal sealed class Lambdas(BodyTyper body)
{
    private Flow Flow => body.Flow;

    private ProgramTyper Program => body.Program;

    public Operand Translate(LambdaExpression lambda, GftType? expected, Action<BodyTyper>? onEntry = null)
    {
        if (expected?.NonNull is ClrType @delegate)
        {
            return body.DotNet.Lambda(lambda, @delegate);
        }

        Parameter unknown = new("", GftType.Error, GftType.Error, lambda.Span);
        return Translate(
            lambda,
            FunctionTypes.InvokeOf(expected) is { } invoke ? LambdaShape.Of(invoke.Signature, FunctionTypes.IsOnce(expected)) with { OnEntry = onEntry }
            : expected is ErrorType ? new LambdaShape(false, [.. lambda.Parameters.Select(_ => unknown)], GftType.Error)
            : LambdaShape.Unknown);
    }

    /// <summary>The result has a function type.</summary>
    public Operand Translate(LambdaExpression lambda, LambdaShape shape)
    {
        bool isOnce = (lambda.IsOnce || shape.IsOnce) && Program.RequirePractical(lambda.Span, "a `once` function");
        List<Parameter> parameters = [.. lambda.Parameters.Select((syntax, i) => ParameterOf(syntax, shape.Parameters.ElementAtOrDefault(i)))];
        List<(Parameter Parameter, Variable Value)> captures = [.. FreeVariables(lambda).Select(operand => Capture(operand, isOnce, lambda.Span))];

        (int, int) mark = body.Output.Mark;
        bool mayChangeStates = body.Work.MayChangeStates;
        BodyTyper inner = new(Program, body.Names, "the lambda", lambda.Body, body.Work);
        List<Parameter> all = [.. captures.Select(capture => capture.Parameter), .. parameters];
        List<Block> blocks = inner.TranslateLambda(all, shape.Result, [.. captures.Select(capture => StatesOfOwned(capture.Value))], shape.OnEntry);
        body.Work.MayChangeStates = mayChangeStates;
        List<Variable> values = [.. captures.Select(capture => capture.Value)];
        body.Moves.Consume(values);
        if (!Program.Instantiations.Fits(inner.Returns.Result, lambda.Span))
        {
            return Flow.Failed(lambda.Span);
        }

        GftType type = Program.FunctionTypes.Of(isOnce, parameters, inner.Returns.Result, shape.Once);
        ClassSymbol? exported = type is ObjectType { Class: var once } && Program.Placement.IsExported(once) ? once : null;
        type = exported is null ? type : Program.FunctionTypes.Unshared(exported);
        if (FunctionTypes.ClassOf(type) is not { } functionClass)
        {
            return Flow.Failed(lambda.Span);
        }

        MethodSymbol code = new($"lambda in {body.Name}", null, new Signature(all, inner.Returns.Result, false), lambda.Span) { IsSynthesized = true };
        ClosureClass closure = new(functionClass, code, captures.Count);
        body.Output.Closures.Add(closure.Class);
        body.Output.Functions.AddRange(new Function(code, inner.Parameters, blocks), closure.Invoke());
        if (Flow.Reach != Reach.Live)
        {
            body.Output.Withdraw(mark);
        }

        Operand made = Flow.Compute(isOnce ? ObjectType.Fresh(closure.Class) : new FixedType(closure.Class), lambda.Span, result => new New(lambda.Span, result, closure.Class, values));
        if (!isOnce)
        {
            return made with { Variable = body.Values.CopyAs(made.Variable, type, lambda.Span) };
        }

        body.Moves.Assert(made.Variable, type, new Cause(CauseKind.Created, lambda.Span));
        return exported is null ? made : Carry(made, type, exported);
    }

    /// <summary>A function's name as a value: <c>f</c> means <c>(x…) =&gt; f(x…)</c>.</summary>
    public Operand Wrap(Expression name, FunctionPlace function, GftType? expected, Action<BodyTyper>? onEntry = null)
    {
        Span span = name.Span;

        // No program can write these names, so they hide nothing.
        List<ParameterSyntax> parameters = [.. function.Function.Declaration.Parameters.Select((p, i) => new ParameterSyntax(span, false, null, null, new Identifier(span, $"{p.Name.Text}'{i}")))];
        LambdaExpression lambda = new(span, false, parameters, new CallExpression(span, name, [.. parameters.Select(p => new NameExpression(span, p.Name.Text, []))]));
        if (expected?.NonNull is ClrType || FunctionTypes.InvokeOf(expected)?.Signature.Arity == parameters.Count)
        {
            return Translate(lambda, expected, onEntry);
        }

        return body.Calls.Instantiate(function.Function, new TypeList([.. function.TypeArguments.Select(argument => body.Resolve(argument))]), span) is { } method
            ? Translate(lambda, LambdaShape.Of(method.Signature, isOnce: false))
            : Flow.Failed(span);
    }

    /// <summary>Turns a once lambda of the unshared type into one of the type that a library exports.</summary>
    private Operand Carry(Operand lambda, GftType unshared, ClassSymbol once)
    {
        (Span span, FixedType reusable, (int, int) mark) = (lambda.Span, SharedOnceFunctions.ReusableTwin(Program, once), body.Output.Mark);
        ClassSymbol box = SharedOnceFunctions.Wrapper(reusable.Class, unshared, span, body.Output);
        if (Flow.Reach != Reach.Live)
        {
            body.Output.Withdraw(mark);
        }

        body.Moves.Consume([lambda.Variable]);
        Operand boxed = Flow.Compute(new FixedType(box), span, result => new New(span, result, box, [lambda.Variable]));
        Variable function = body.Values.CopyAs(boxed.Variable, reusable, span);
        Operand carried = Flow.Compute(ObjectType.Fresh(once.Subclasses[0]), span, result => new New(span, result, once.Subclasses[0], [function]));
        body.Moves.Assert(carried.Variable, ObjectType.Owning(once), new Cause(CauseKind.Created, span));
        return carried;
    }

    // Nothing else can change what a once lambda owns.
    private StateSet? StatesOfOwned(Variable captured) =>
        Flow.TypeOf(captured).ObjectPart is { Access: Access.Full } ? body.Narrowing.StatesOf(captured) : null;

    private Parameter ParameterOf(ParameterSyntax syntax, Parameter? expected)
    {
        Parameter? supplied = expected is null ? null : expected with { Name = syntax.Name.Text, Span = syntax.Span, KeepsClass = false, Thrown = null };
        if (supplied is not null && syntax.Incoming is null)
        {
            return supplied;
        }

        if (syntax.Thrown is { } outcome)
        {
            body.Report(Code.Misplaced, outcome.Span, "a lambda has no `throw:` outcome, because a function type has none", "mark the parameter `borrowed`");
        }

        Parameter written = Program.Signatures.ResolveParameter(syntax with { Thrown = null }, body.Names);
        return syntax.Outgoing is null && written.Incoming == supplied?.Incoming ? supplied : written;
    }

    private (Parameter, Variable) Capture(Operand operand, bool isOnce, Span lambda)
    {
        body.Observer?.Captured(operand.Span, operand.Variable);
        GftType actual = body.Moves.TypeOf(operand);
        GftType type = actual is NullType ? GftType.Dyn : isOnce ? actual.Demote() : TypeInference.Storable(actual).MaximalResidual().Demote();
        Variable value = body.Operands.Take(operand, type, new Need(lambda, "the lambda"));
        type = Flow.TypeOf(value);
        return (new Parameter(operand.Variable.Name ?? "", type, type.IsUnrestricted ? type : GftType.Dyn, operand.Span), value);
    }

    private List<Operand> FreeVariables(LambdaExpression lambda)
    {
        List<Operand> found = [];
        HashSet<Variable> seen = [];
        void Visit(SyntaxNode? node, HashSet<string> bound)
        {
            string? name = node switch
            {
                ThisExpression or SuperExpression => Parameter.ReceiverName,
                NameExpression use when !bound.Contains(use.Name) => body.Places.IsImplicitMember(use.Name) ? Parameter.ReceiverName : use.Name,
                _ => null,
            };
            if (node is not null && name is not null && body.Locals.Find(name) is { Variable: var variable } && seen.Add(variable))
            {
                found.Add(new Operand(variable, node.Span));
            }

            HashSet<string> inside = node is LambdaExpression nested ? [.. bound, .. nested.Parameters.Select(parameter => parameter.Name.Text)] : bound;
            foreach (SyntaxNode? child in node?.Children() ?? [])
            {
                Visit(child, inside);
            }
        }

        Visit(lambda, []);
        return found;
    }
}
