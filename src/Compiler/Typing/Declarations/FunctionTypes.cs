using Gft.Compiler.Interop;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>
/// Function types are classes with an abstract <c>invoke</c>. A reusable function is a fixed class. A once function is a
/// hierarchy in which <c>invoke</c> changes the state, so the ordinary permission rules keep it from being called twice.
/// </summary>
internal sealed class FunctionTypes(ProgramTyper program)
{
    private readonly Dictionary<(string Name, TypeList Parts), GftType> _known = [];

    /// <summary>What a call of the function gives, with its tuple names; null for any other type.</summary>
    public static GftType? ResultOf(GftType type) =>
        (type.NonNull as FixedType)?.NamedResult ?? InvokeOf(type)?.Signature.Result;

    public static MethodSymbol? InvokeOf(GftType? type) => type?.FunctionInvoke;

    public static ClassSymbol? ClassOf(GftType? type) => type?.FunctionClass;

    public static bool IsOnce(GftType? type) => ClassOf(type)?.Origin == ClassOrigin.OnceFunction;

    /// <param name="like">A once type whose library's copy is wanted, if the signature turns out to be its.</param>
    public GftType Of(bool isOnce, IReadOnlyList<Parameter> parameters, GftType result, ClassSymbol? like = null)
    {
        TypeList parts = new([.. parameters.SelectMany(p => new[] { p.Incoming, p.Outgoing }), result]);
        if (parts.Types.Any(part => part is ErrorType))
        {
            return GftType.Error;
        }

        string name = $"{(isOnce ? "once " : "")}({string.Join(", ", parameters.Select(Spell))}) -> {result}";
        ClassSymbol? CopyIn(string? home) => ClassOf(_known.GetValueOrDefault((name, parts with { Home = home })));
        parts = parts with { Home = !isOnce ? null : like is { Provenance.Home: var wanted } && CopyIn(wanted) == like ? wanted : program.Placement.Choose(CopyIn) };
        if (!_known.TryGetValue((name, parts), out GftType? type))
        {
            Parameter[] unnamed = [.. parameters.Select(Unnamed)];
            Signature signature = new(unnamed, TupleNames.Without(result), HasReceiver: false);
            _known[(name, parts)] = type = isOnce ? CreateOnce(name, signature, parts.Home) : CreateReusable(name, signature);
        }

        return type is FixedType function && TupleNames.AreIn(result) ? function with { NamedResult = result } : type;
    }

    /// <summary>A once type with the signature of an exported one, to which the code being typed can add lambdas.</summary>
    public GftType Unshared(ClassSymbol once)
    {
        (string, TypeList) key = ("unshared", new TypeList([ObjectType.Owning(once)]) { Home = program.Placement.Current });
        if (!_known.TryGetValue(key, out GftType? type))
        {
            Signature signature = once.OwnMethods[0].Signature;
            _known[key] = type = CreateOnce(once.Name, new Signature([.. signature.Explicit], signature.Result, HasReceiver: false), program.Placement.Current);
        }

        return type;
    }

    private static Parameter Unnamed(Parameter parameter, int index) => parameter with
    {
        Name = $"argument{index + 1}",
        Span = Span.BuiltIn,
        KeepsClass = false,
        Incoming = TupleNames.Without(parameter.Incoming),
        Outgoing = TupleNames.Without(parameter.Outgoing),
    };

    private string Spell(Parameter parameter) =>
        (parameter.IsBorrowed ? "borrowed " : "")
        + (parameter.Outgoing == program.Signatures.DefaultOutgoing(parameter.Incoming) ? $"{parameter.Incoming}" : $"{parameter.Incoming} >> {parameter.Outgoing}");

    private FixedType CreateReusable(string name, Signature signature)
    {
        FixedType type = new(program.Classes.Add(new ClassSymbol(name, ClassKind.Fixed, null, Span.BuiltIn) { Origin = ClassOrigin.Function, IsAbstract = true }));
        AddInvoke(type.Class, signature, type, type);
        return type;
    }

    private ObjectType CreateOnce(string name, Signature signature, string? home)
    {
        ClassSymbol State(string stateName, ClassSymbol parent, bool isAbstract) =>
            program.Classes.Add(
                new ClassSymbol(stateName, ClassKind.State, parent, Span.BuiltIn) { Origin = ClassOrigin.OnceFunction, IsAbstract = isAbstract, Provenance = program.Placement.ProvenanceIn(home) });

        ClassSymbol root = State($"any {name}", program.Classes.Object, isAbstract: true);
        ObjectType ready = ObjectType.Owning(State(name, root, isAbstract: true));
        AddInvoke(ready.Class, signature, ready, ObjectType.Owning(State($"spent {name}", root, isAbstract: false)));
        return ready;
    }

    private static void AddInvoke(ClassSymbol @class, Signature signature, GftType before, GftType after)
    {
        Parameter receiver = new(Parameter.ReceiverName, before, after, Span.BuiltIn) { IsConfined = true };
        @class.Add(new MethodSymbol(ClassSymbol.InvokeName, @class, signature.WithReceiver(receiver), Span.BuiltIn) { IsAbstract = true });
    }
}
