using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Interop.Overloads;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Makes delegates from lambdas and function values.</summary>
internal sealed class ClrLambdas(BodyTyper body)
{
    private Flow Flow => body.Flow;

    /// <summary>Whether a call through <c>Dyn</c> could give a function to .NET code, which may then catch what it throws.</summary>
    public static bool MayPassThroughDyn(IReadOnlyList<ClassSymbol> classes, IReadOnlyList<Function> functions) =>
        classes.Any(@class => @class.Origin == ClassOrigin.Function)
        && functions.SelectMany(function => function.Instructions) is var steps
        && steps.Any(GivesUnknownObject)
        && steps.Any(step => step is DynamicCall or DynamicSwap or DynamicSwapElement);

    // A library's struct can be made without any call.
    private static bool GivesUnknownObject(Instruction step) =>
        step is ClrCall { Effect: not ClrEffect.Inert }
        || step.Defined?.BaseType.NonNull is ImportedType { Definition.LibraryPath: not null };

    public LambdaArgument Describe(LambdaExpression lambda) =>
        new([.. lambda.Parameters.Select(parameter => parameter.Incoming is null ? null : body.Resolve(parameter.Incoming))], parameters => TryOut(lambda, parameters));

    public Operand Translate(LambdaExpression lambda, ClrType type)
    {
        if (WhyNot(lambda, type) is { } error)
        {
            body.Report(error);
            return body.Calls.Abandon([lambda], lambda.Span);
        }

        // Within a trial only the type matters. Going on would take time exponential in the nesting of lambdas.
        if (Flow.IsTrial || Conversions.SignatureOf(type) is not { } invoke)
        {
            return new Operand(Flow.NewVariable(null, type, lambda.Span), lambda.Span);
        }

        Operand function = body.Lambdas.Translate(lambda, Shape(lambda, Describe(lambda).ParametersFor(invoke), invoke.Result is ErrorType ? null : invoke.Result));
        if (ToDelegate(function, type) is { } made)
        {
            return new Operand(made, lambda.Span);
        }

        if (body.Moves.TypeOf(function) is not ErrorType)
        {
            body.Report(Code.TypeMismatch, lambda.Span, $"`{type}` needs a function that takes ({string.Join(", ", invoke.Parameters)}), but this is `{body.Moves.TypeOf(function)}`");
        }

        return Flow.Failed(lambda.Span);
    }

    /// <summary>Null unless the operand is a function that fits the delegate type.</summary>
    public Variable? ToDelegate(Operand function, GftType type)
    {
        GftType actual = body.Moves.TypeOf(function);
        if (actual is not FixedType || Declarations.FunctionTypes.InvokeOf(actual) is not { } invoke
            || Conversions.SignatureOf(type) is not { } slot || !InterfaceBridges.Fits(invoke.Signature, slot))
        {
            return null;
        }

        // .NET code may catch what the function throws.
        body.Program.ObservesUnwinding = true;
        Variable source = body.Values.Narrowed(function);
        return Flow.Compute(type, function.Span, result => new ClrDelegate(function.Span, result, source, invoke)).Variable;
    }

    private static LambdaShape Shape(LambdaExpression lambda, IReadOnlyList<GftType> parameters, GftType? result) =>
        new(false, [.. parameters.Select(type => new Parameter("", type, type, lambda.Span))], result);

    private static Diagnostic? WhyNot(LambdaExpression lambda, ClrType type) =>
        (type as ImportedType)?.Invoke() is not { } invoke ? new Diagnostic(Code.TypeMismatch, lambda.Span, $"`{type}` is not a delegate type, so a function cannot be one")
        : InterfaceBridges.WhyUnimplementable(invoke) is { } reason ? new Diagnostic(Code.UnsupportedDotNet, lambda.Span, $"no function can become `{type}`: {reason}")
        : lambda.IsOnce ? new Diagnostic(Code.TypeMismatch, lambda.Span, $"a `once` function cannot become `{type}`, which .NET may call any number of times")
        : invoke.Parameters.Count != lambda.Parameters.Count
            ? new Diagnostic(Code.WrongArgumentCount, lambda.Span, $"`{type}` takes {Spelling.Count(invoke.Parameters.Count, "argument")}, not {lambda.Parameters.Count}")
        : null;

    private GftType TryOut(LambdaExpression lambda, IReadOnlyList<GftType> parameters)
    {
        (GftType function, bool hasErrors) = Flow.Trial(() => body.Moves.TypeOf(body.Lambdas.Translate(lambda, Shape(lambda, parameters, null))));
        GftType result = hasErrors ? GftType.Error : Declarations.FunctionTypes.ResultOf(function) ?? GftType.Error;

        // A body that only throws fits any result, as Dyn does.
        return result == GftType.Void && lambda.Body is BlockStatement { Statements: [.., ThrowStatement] } ? GftType.Dyn : result;
    }
}
