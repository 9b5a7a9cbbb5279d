using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>
/// Builds the functions that convert a call from the signature it was checked against to that of the method that runs:
/// receiver, then arguments; and back: receiver, arguments, result.
/// </summary>
public sealed class Adapters
{
    private readonly Dictionary<(MethodSymbol? Declared, MethodSymbol Running), Function> _built = [];

    /// <summary>The signature with <c>Dyn</c> for every type.</summary>
    public static Signature Untyped(Signature signature) =>
        new([.. signature.Parameters.Select(p => new Parameter(p.Name, GftType.Dyn, GftType.Dyn, p.Span))], GftType.Dyn, signature.HasReceiver);

    /// <summary>An adapter from any signature, for the border with C#. With <paramref name="dispatchClass"/> an override may run.</summary>
    public static Function Between(Signature outer, MethodSymbol method, ClassSymbol? dispatchClass) =>
        new Builder(outer, method, dispatchClass).Build($"{method.QualifiedName} at the border");

    /// <summary>The adapter from an all-<c>Dyn</c> call, for a receiver already known to be of the method's class.</summary>
    // (GEinvoke_d)
    public Function FromDyn(MethodSymbol method)
    {
        if (!_built.TryGetValue((null, method), out Function? adapter))
        {
            _built[(null, method)] = adapter = new Builder(Untyped(method.Signature), method).Build($"{method.QualifiedName} as Dyn");
        }

        return adapter;
    }

    /// <summary>The adapter for a call of <paramref name="declared"/> that runs its override; null if no permission or value needs converting.</summary>
    public Function? ForOverride(MethodSymbol declared, MethodSymbol running)
    {
        if (declared == running || running.Owner?.Kind != ClassKind.State || Fits(declared.Signature, running.Signature))
        {
            return null;
        }

        if (!_built.TryGetValue((declared, running), out Function? adapter))
        {
            adapter = new Builder(declared.Signature, running).Build($"{running.QualifiedName} as {declared.QualifiedName}");
            _built[(declared, running)] = adapter;
        }

        return adapter;
    }

    private static bool Fits(Signature declared, Signature running) =>
        declared.Result == running.Result
        && declared.Explicit.Zip(running.Explicit).All(pair => pair.First.Incoming == pair.Second.Incoming && pair.First.Outgoing == pair.Second.Outgoing)
        && DifferInStateOnly(declared.Parameters[0].Incoming, running.Parameters[0].Incoming)
        && DifferInStateOnly(declared.Parameters[0].Outgoing, running.Parameters[0].Outgoing);

    private static bool DifferInStateOnly(GftType a, GftType b) =>
        a == b || (a is ObjectType first && b is ObjectType second && first.Permission == second.Permission && first.Class.Root == second.Class.Root);

    private sealed class Builder(Signature outer, MethodSymbol method, ClassSymbol? dispatchClass = null)
    {
        private readonly Block _block = new(null);
        private readonly Span _span = method.Span;
        private int _variables;

        public Function Build(string name)
        {
            IReadOnlyList<Parameter> inner = method.Signature.Parameters;
            Variable[] parameters = [.. outer.Parameters.Select(p => new Variable(_variables++, p.Name, p.Incoming, p.Span))];
            Variable[] arguments = new Variable[parameters.Length];
            for (int i = 0; i < parameters.Length; i++)
            {
                arguments[i] = i == 0 && outer.HasReceiver
                    ? Receiver(parameters[0], outer.Parameters[0].Incoming, inner[0].Incoming)
                    : Convert(parameters[i], outer.Parameters[i].Incoming, inner[i].Incoming);
            }

            Variable result = new(_variables++, "result", method.Signature.Result, _span);
            _block.Instructions.Add(new Call(_span, result, method, arguments, dispatchClass));
            for (int i = 0; i < parameters.Length; i++)
            {
                ConvertBack(parameters[i], arguments[i], inner[i].TypeAfter(inner[i].Incoming), outer.Parameters[i].Outgoing);
            }

            result = Convert(result, method.Signature.Result, outer.Result);
            _block.Terminator = new Return(_span, outer.Result == GftType.Void ? null : result);
            MethodSymbol symbol = new(name, null, outer with { HasReceiver = false, Outcomes = null }, _span) { IsSynthesized = true };
            return new Function(symbol, parameters, [_block]) { ReportsAtCaller = true };
        }

        private Variable Receiver(Variable receiver, GftType from, GftType to)
        {
            if (to is FixedType)
            {
                Variable typed = new(_variables++, receiver.Name, to, _span);
                _block.Instructions.Add(new Copy(_span, typed, receiver, from, to));
                return typed;
            }

            if (from is ObjectType && to is ObjectType { Class: var dispatched })
            {
                _block.Instructions.Add(new Refine(_span, receiver, from, from = from.WithClass(dispatched)));
            }

            return Convert(receiver, from, to);
        }

        private void ConvertBack(Variable parameter, Variable argument, GftType from, GftType to)
        {
            if (argument == parameter)
            {
                Convert(parameter, from, to);
            }
            else if (parameter.IsUnrestricted)
            {
                Convert(argument, from, argument.BaseType);
            }
            else
            {
                Convert(parameter, GftType.Dyn, to);
            }
        }

        // coerce(x, T1, T2)
        private Variable Convert(Variable variable, GftType from, GftType to)
        {
            if (from == to)
            {
                return variable;
            }

            if (!from.IsUnrestricted && !to.IsUnrestricted)
            {
                _block.Instructions.Add(from.IsSubtypeOf(to) ? new StaticAssert(_span, variable, from, to) : new DynamicAssert(_span, variable, from, to));
                return variable;
            }

            Variable copy = new(_variables++, variable.Name, to, _span);
            _block.Instructions.Add(from.IsUnrestricted ? new Copy(_span, copy, variable, from, copy.BaseType) : new Cast(_span, copy, variable, from, to));
            return to.IsUnrestricted ? copy : Convert(copy, GftType.Dyn, to);
        }
    }
}
