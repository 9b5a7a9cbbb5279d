using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing.Libraries;

/// <summary>
/// A once lambda is a new state, and an exported hierarchy takes none. So an exported once type has one state, its carrier, which holds
/// a reusable function. A lambda is made at an unshared once type, and put in a reusable function that only its carrier can reach.
/// </summary>
internal static class SharedOnceFunctions
{
    /// <summary>Adds the carrier of a once type that has no lambdas yet.</summary>
    public static void Share(ProgramTyper program, ClassSymbol once)
    {
        Translation code = new();
        ClassSymbol carrier = Wrapper(once, ReusableTwin(program, once), Span.BuiltIn, code);
        program.Bodies.AddTranslated(carrier.OwnMethods[0], code, once.Provenance?.Home);
    }

    public static FixedType ReusableTwin(ProgramTyper program, ClassSymbol once) =>
        (FixedType)program.FunctionTypes.Of(isOnce: false, [.. once.OwnMethods[0].Signature.Explicit], once.OwnMethods[0].Signature.Result);

    // The class of `(x…) => inner(x…)`.
    public static ClassSymbol Wrapper(ClassSymbol outer, GftType inner, Span span, Translation output)
    {
        MethodSymbol invoke = FunctionTypes.InvokeOf(inner) ?? throw new ArgumentException($"{inner} is no function type.", nameof(inner));
        Parameter captured = new("function", inner, inner.IsUnrestricted ? inner : GftType.Dyn, span);
        Signature signature = new([captured, .. invoke.Signature.Explicit], invoke.Signature.Result, HasReceiver: false);
        List<Variable> parameters = [.. signature.Parameters.Select((parameter, i) => new Variable(i, parameter.Name, parameter.Incoming, span))];
        Variable result = new(parameters.Count, null, signature.Result, span);
        Block block = new(null) { Terminator = new Return(span, signature.Result == GftType.Void ? null : result) };
        block.Instructions.Add(new Call(span, result, invoke, parameters, invoke.Owner));
        if (!inner.IsUnrestricted)
        {
            block.Instructions.Add(new StaticAssert(span, parameters[0], invoke.Signature.Parameters[0].Outgoing, GftType.Dyn));
        }

        MethodSymbol code = new("once function", null, signature, span) { IsSynthesized = true };
        ClosureClass closure = new(outer, code, captures: 1);
        output.Closures.Add(closure.Class);
        output.Functions.AddRange(new Function(code, parameters, [block]), closure.Invoke());
        return closure.Class;
    }
}
