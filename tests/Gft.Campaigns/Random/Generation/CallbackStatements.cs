using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>Writes calls of .NET that call back into the program, which then changes states through aliases, or throws.</summary>
internal sealed class CallbackStatements(Body body)
{
    /// <summary>Each <c>#</c> stands for a lambda.</summary>
    private static readonly (string Call, FunctionType Lambda)[] Calls =
    [
        ("print(Enumerable.Range(0, 2).Select(#).Sum());", Function(GftType.Int, GftType.Int)),
        ("print(Enumerable.Range(0, 2).Count(#));", Function(GftType.Bool, GftType.Int)),
        ("print(Enumerable.Range(0, 2).OrderBy(#).ToArray());", Function(GftType.Int, GftType.Int)),
        ("print(Enumerable.Range(0, 3).Aggregate(#));", Function(GftType.Int, GftType.Int, GftType.Int)),
        ("Enumerable.Range(0, 2).ToList().Sort(#);", Function(GftType.Int, GftType.Int, GftType.Int)),
        ("Array.ForEach(new int[2], #);", Function(GftType.Void, GftType.Int)),
        ("print(new Lazy<int>(#).Value);", Function(GftType.Int)),
        ("{ Action action = #; action(); }", Function(GftType.Void)),
        ("{ Func<int, int> function = #; print(function.Invoke(1)); }", Function(GftType.Int, GftType.Int)),
    ];

    private Dice Dice => body.Dice;

    private World World => body.World;

    public static FunctionType Function(GftType result, params GftType[] parameters) =>
        new([.. parameters.Select(type => new Parameter("", type, type, Span.BuiltIn))], result, IsOnce: false);

    /// <summary>What a callback does that its caller must allow for.</summary>
    public static Node? Meddle(Body callback, bool mayThrow) => mayThrow && callback.World.Uses(Features.Exceptions, 30)
        ? callback.At(callback.Position with { IsInTry = true }, callback.Exceptions.Throw)
        : callback.Objects.StateChange();

    public Node? Lambda() => AfterAnAlias(Dice.OneOf<ClassSymbol>(World.States).Root, alias =>
    {
        (string call, FunctionType lambda) = Dice.OneOf<(string, FunctionType)>(Calls);
        if (World.GoesDynamic(20))
        {
            // The object itself passes through .NET.
            call = $"Enumerable.Repeat<Dyn>({alias}, 2).ToList().ForEach(#);";
            lambda = Function(GftType.Void, GftType.Dyn);
        }

        return Callback(call, lambda);
    });

    /// <summary>A query whose lambda runs between the rounds of a loop.</summary>
    public Node? Query() => AfterAnAlias(Dice.OneOf<ClassSymbol>(World.States).Root, _ =>
    {
        string name = World.Name("v");
        Node query = Callback($"var {name} = Enumerable.Range(0, 2).Select(#);", Function(GftType.Int, GftType.Int));
        Node declaration = new(query.Head, query.Children, query.Tail) { Declares = name };
        return Node.Group(declaration, body.Control.Over(name, GftType.Int));
    });

    public Node? Interface() => Dice.Any(World.Listeners) is { } listener
        ? AfterAnAlias(listener.Subject.Class, alias => Use(listener, alias))
        : null;

    private Node Use(Listener listener, string alias)
    {
        body.Locals.Demote();
        string use = Dice.OneOf<string>(listener.Uses);
        return new Node(use.Replace("#", $"new {listener.Name}({alias})", StringComparison.Ordinal));
    }

    private Node Callback(string call, FunctionType lambda) =>
        body.Closures.Callback(call, lambda, callback => Meddle(callback, mayThrow: body.Position.IsInTry));

    /// <summary>Declares a shared variable whose state is known, until the callback changes it.</summary>
    private Node? AfterAnAlias(ClassSymbol root, Func<string, Node> write)
    {
        Node Both()
        {
            Node alias = body.Objects.Declaration(new ObjectType(Access.Shared, root, World.ConcreteBelow(root)));
            return Node.Group(alias, write(alias.Declares!), new Node($"print({alias.Declares});"));
        }

        if (body.IsStable)
        {
            return null;
        }

        return World.Uses(Features.Exceptions, 40) ? body.Exceptions.Guarded(Both) : Both();
    }
}
