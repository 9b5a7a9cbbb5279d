namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>Every kind of statement, and how often it is tried.</summary>
internal static class Repertoire
{
    private const int DeepestNesting = 3;

    private static readonly Kind[] Kinds =
    [
        new("declaration", 7, body => body.Objects.Declaration()),
        new("alias", 8, body => body.Objects.Alias()),
        new("assignment", 4, body => body.Objects.Assignment()),
        new("store", 8, body => body.Objects.Store()),
        new("swap", 4, body => body.Objects.Swap()),
        new("state change", 10, body => body.Objects.StateChange()),
        new("static assert", 2, body => body.Objects.StaticAssert()),
        new("print", 7, body => body.Objects.Print()),
        new("clone", 4, body => body.Objects.Clone(), Features.Clone),
        new("call", 24, body => body.Calls.Statement()),
        new("if", 7, body => body.Control.If(), Nests: true),
        new("match", 4, body => body.Control.Match(), Nests: true),
        new("loop", 3, body => body.Control.Loop(), Nests: true),
        new("jump", 6, body => body.Control.Jump()),
        new("hold", 4, body => body.Control.Hold(), Nests: true),
        new("block", 2, body => Node.Block("", body.Block(4)), Nests: true),
        new("binding pattern", 9, body => body.Control.Binding(), Features.Lending, Nests: true),
        new("foreach", 5, body => body.Control.Foreach(), Features.Arrays, Nests: true),
        new("try", 4, body => body.Exceptions.Try(), Features.Exceptions, Nests: true),
        new("throw", 4, body => body.Exceptions.Throw(), Features.Exceptions),
        new("lambda", 4, body => body.Closures.Declaration(isOnce: false), Features.Closures, Nests: true),
        new("once function", 3, body => body.Closures.Declaration(isOnce: true), Features.Once, Nests: true),
        new("function value call", 14, body => body.Closures.Invocation()),
        new("relationship", 20, body => body.Relationships.Statement(), Features.Relationships),
        new("change during a loan", 4, body => new OwnerChanges(body).Statement(), Features.Lending, Nests: true),
        new("callback", 9, body => body.Callbacks.Lambda(), Features.Callbacks, Nests: true),
        new("deferred query", 3, body => body.Callbacks.Query(), Features.Callbacks, Nests: true),
        new("interface callback", 6, body => body.Callbacks.Interface(), Features.Callbacks),
        new("list", 16, body => body.Collections.OnList(), Features.Collections),
        new("map", 6, body => body.Collections.OnMap(), Features.Collections),
        new("collection callback", 12, body => body.Collections.Callback(), Features.Collections, Nests: true),
        new("stack or queue", 4, body => body.Collections.StackOrQueue(), Features.Collections, Nests: true),
        new("Dyn alias", 6, body => body.Dynamics.Alias(), IsDynamic: true),
        new("dynamic assert", 5, body => body.Dynamics.Assert(), IsDynamic: true),
        new("cast", 3, body => body.Dynamics.Cast(), IsDynamic: true),
        new("Dyn operation", 20, body => body.Dynamics.Operation(), IsDynamic: true),
        new("probe", 6, body => body.Dynamics.Probe(), Features.Exceptions, IsDynamic: true),
    ];

    private static readonly Kind[] Weighted = [.. Kinds.SelectMany(kind => Enumerable.Repeat(kind, kind.Weight))];

    public static IEnumerable<string> Names => Kinds.Select(kind => kind.Name);

    public static Node? Any(Body body)
    {
        Kind kind = body.Dice.OneOf<Kind>(Weighted);
        bool isAllowed = body.Profile.Has(kind.Needs) && (!kind.IsDynamic || body.World.GoesDynamic(100))
            && (!kind.Nests || body.Dice.Below(DeepestNesting) >= body.Position.Depth);
        Node? node = isAllowed ? body.Attempt(() => kind.Write(body)) : null;
        node?.Construct ??= kind.Name;
        return node;
    }

    private sealed record Kind(string Name, int Weight, Func<Body, Node?> Write, Features Needs = Features.None, bool Nests = false, bool IsDynamic = false);
}
