using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>
/// The class of one lambda. Its <c>invoke</c> passes the captured fields, and then its own arguments, to the lambda's code.
/// That of a once function takes the fields out for good and changes state first, so even a re-entrant second call fails.
/// </summary>
internal sealed class ClosureClass
{
    private readonly MethodSymbol _code;
    private readonly MethodSymbol _invoke;
    private readonly Span _span;
    private readonly Block _block = new(null);
    private int _variables;

    /// <param name="code">A function whose first <paramref name="captures"/> parameters are the captured variables.</param>
    public ClosureClass(ClassSymbol functionType, MethodSymbol code, int captures)
    {
        (_code, _span) = (code, code.Span);
        Class = new ClassSymbol(functionType.Name, functionType.Kind, functionType, _span) { Origin = functionType.Origin, IsPrivate = true };
        foreach (Parameter captured in code.Signature.Parameters.Take(captures))
        {
            Class.Add(new FieldSymbol($"captured {captured.Name}", Class, captured.Incoming, captured.Span) { IsPrivate = true });
        }

        MethodSymbol declared = functionType.OwnMethods[0];
        Parameter receiver = declared.Signature.Parameters[0];
        receiver = functionType.Kind == ClassKind.State
            ? receiver with { Incoming = ObjectType.Owning(Class) }
            : receiver with { Incoming = new FixedType(Class), Outgoing = new FixedType(Class) };
        _invoke = new MethodSymbol(ClassSymbol.InvokeName, Class, declared.Signature.WithReceiver(receiver), _span) { IsSynthesized = true };
        _invoke.Override(declared);
        Class.Add(_invoke);
    }

    public ClassSymbol Class { get; }

    public Function Invoke()
    {
        Signature signature = _invoke.Signature;
        List<Variable> parameters = [.. signature.Parameters.Select(parameter => NewVariable(parameter.Name, parameter.Incoming))];
        List<Variable> captured = [.. Class.OwnFields.Select(field => Unpack(new FieldLocation(parameters[0], field)))];
        if (signature.Receiver is { Incoming: ObjectType ready, Outgoing: ObjectType spent })
        {
            _block.Instructions.Add(new Update(_span, parameters[0], ready, spent.Class, []));
        }

        Variable result = NewVariable(null, signature.Result);
        _block.Instructions.Add(new Call(_span, result, _code, [.. captured, .. parameters.Skip(1)], null));
        _block.Terminator = new Return(_span, signature.Result == GftType.Void ? null : result);
        return new Function(_invoke, parameters, [_block]);
    }

    private Variable Unpack(FieldLocation location)
    {
        Variable value = NewVariable(null, location.Type);
        _block.Instructions.Add(location.IsLendable ? new Lend(_span, value, location, IsForGood: true) : new Read(_span, value, location));
        return value;
    }

    private Variable NewVariable(string? name, GftType type) => new(_variables++, name, type, _span);
}
