using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>A fixed class that implements a .NET interface, and changes the object in its field when .NET calls it.</summary>
/// <param name="Subject">The type of its field.</param>
/// <param name="Uses">Statements that make .NET call it, with <c>#</c> for the listener.</param>
internal sealed record Listener(string Name, ObjectType Subject, string[] Uses)
{
    private static readonly Contract[] Contracts =
    [
        new("IComparer<int>", "Compare", 2, GftType.Int,
            ["Array.Sort(new int[2], #);", "print(Enumerable.Range(0, 2).Max(#));"]),
        new("IProgress<int>", "Report", 1, GftType.Void, ["((IProgress<int>)#).Report(1);"]),
        new("IDisposable", "Dispose", 0, GftType.Void, ["((IDisposable)#).Dispose();"]),
    ];

    public static Node Declare(World world)
    {
        Contract contract = world.Dice.OneOf<Contract>(Contracts);
        ClassSymbol root = world.Dice.OneOf<ClassSymbol>(world.States).Root;
        ObjectType subject = new(Access.Shared, root, root);
        Field field = new(world.Name("f"), subject);
        Parameter Number() => new(world.Name("p"), GftType.Int, GftType.Int, Span.BuiltIn);
        Parameter[] parameters = [.. Enumerable.Range(0, contract.Arity).Select(_ => Number())];

        Body body = new(world, new Routine(contract.Method, null, parameters, contract.Result));
        Node alias = body.Objects.Declare(subject, field.Name, new Guess(subject));
        Node? Meddle() => CallbackStatements.Meddle(body, mayThrow: true);
        List<Node> statements = [alias, .. Routines.Statements(body, world.Dice.Below(2), Meddle)];
        string declared = string.Join(", ", parameters.Select(item => $"int {item.Name}"));
        string head = $"{contract.Result.Spelling} {contract.Method}({declared})";

        string name = world.Name("L");
        world.Listeners.Add(new Listener(name, subject, contract.Uses));
        Node[] members = [Classes.Write(field), Node.Block(head, statements, isEssential: true)];
        return new Node($"fixed class {name} : {contract.Interface} {{", members, "}") { Declares = name };
    }

    /// <summary>An interface with one method, whose parameters are all <c>int</c>.</summary>
    private sealed record Contract(string Interface, string Method, int Arity, GftType Result, string[] Uses);
}
