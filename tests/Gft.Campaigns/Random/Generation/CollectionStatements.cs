using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>The standard list and map at one type of element. They join the world's fixed classes.</summary>
internal sealed record Collection(GftType Item, FixedType List, FixedType Map)
{
    public static Collection Declare(World world)
    {
        GftType item = world.Dice.Percent(50)
            ? ObjectType.Owning(world.Dice.OneOf<ClassSymbol>(world.States))
            : world.StoredType([.. world.States]).NonNull;
        FixedType Named(string name)
        {
            world.Fixed.Add(new ClassSymbol(name, ClassKind.Fixed, null, Span.BuiltIn));
            return new FixedType(world.Fixed[^1]);
        }

        return new Collection(item, Named($"List<{item.Spelling}>"), Named($"Map<int, {item.Spelling}>"));
    }
}

/// <summary>Writes the statements that use the standard library's collections.</summary>
internal sealed class CollectionStatements(Body body)
{
    private const string Cloning = "clone of a collection";

    // A loop over a list that grows must end. The list's first array has four slots.
    private const int LongestList = 6;

    private Dice Dice => body.Dice;

    private Collection Collection => body.World.Collection!;

    private GftType Item => Collection.Item;

    private GftType Viewed => Item.MaximalResidual().Demote();

    public Node? OnList() => On(Collection.List, ChangeOfList);

    public Node? OnMap() => body.IsStable ? null : On(Collection.Map, ChangeOfMap);

    /// <summary>A lambda that changes the collection while an element is lent to it, or while it sorts.</summary>
    public Node? Callback()
    {
        if (body.IsStable)
        {
            return null;
        }

        bool isMap = Dice.Percent(25);
        Node? Write() => On(isMap ? Collection.Map : Collection.List, name => isMap ? MapCallback(name) : ListCallback(name));
        return body.World.Uses(Features.Exceptions, 85) ? body.Exceptions.Guarded(Write) : Write();
    }

    public Node? StackOrQueue()
    {
        if (body.IsStable)
        {
            return null;
        }

        (string kind, string put, string take) = Dice.OneOf(("Stack", "push", "pop"), ("Queue", "enqueue", "dequeue"));
        string name = body.World.Name("v");
        List<Node> nodes = [new($"var {name} = new Empty{kind}<{Item.Spelling}>();") { Declares = name }];
        for (int count = Dice.Between(1, 3); count > 0; count--)
        {
            nodes.Add(new Node($"{name}.{put}({body.Values.Take(Item)});"));
            body.Locals.Demote();
        }

        string copy = body.World.Name("v");
        bool clones = body.Profile.Has(Features.Clone) && Item.ObjectPart is not { Access: Access.Full };
        nodes.AddRange(clones ? [new Node($"var {copy} = clone({name});") { Declares = copy, Construct = Cloning }] : []);
        nodes.Add(new Node($"print({name}.peek());"));
        nodes.Add(Taken($"{name}.{take}()", Item));
        foreach (string drained in clones ? [name, copy] : new[] { name })
        {
            nodes.Add(new Node($"while ({drained}.any()) {{ print({drained}.{take}()); }}"));
        }

        return Node.Group(nodes);
    }

    /// <summary>Uses a collection that is in scope, or declares one with a few elements.</summary>
    private Node? On(FixedType type, Func<string, Node?> write)
    {
        if (Dice.Percent(80) && Dice.Any(body.Locals.Visible.Where(local => local.Type == type)) is { } known)
        {
            return write(known.Name);
        }

        List<Node> nodes = [body.Objects.Declare(type, $"new {type.Class.Name}()", new Guess(type))];
        string name = nodes[0].Declares!;
        for (int key = Dice.OneOf(0, 1, 3); key >= 0; key--)
        {
            string value = body.Values.Fresh(Item);
            nodes.Add(new Node(type == Collection.List ? $"{name}.add({value});" : $"{name}.put({key}, {value});"));
        }

        return write(name) is { } use ? Node.Group([.. nodes, use]) : null;
    }

    private Node? ChangeOfList(string list)
    {
        string hasRoom = $"{list}.count() < {LongestList}";
        string hasAny = $"{list}.count() > 0";
        string index = Dice.OneOf("0", $"{list}.count() - 1");
        return Dice.Below(9) switch
        {
            0 or 1 => If(hasRoom, () => new Node($"{list}.add({body.Values.Take(Item)});")),
            2 => If(hasRoom, () => new Node($"{list}.insert(0, {body.Values.Take(Item)});")),
            3 or 4 => If(hasAny, () => Taken($"{list}.removeAt({index})", Item)),
            5 => If(hasAny, () => Taken($"{list}.set({index}, {body.Values.Fresh(Item)})", Item)),
            6 => If(hasAny, () => Taken($"{list}.view({index})", Viewed)),
            7 when body.Position.Depth < 2 => body.Control.Over(list, Viewed),
            8 when body.Profile.Has(Features.Clone) && Item.ObjectPart is not { Access: Access.Full } =>
                Cloned(list),
            _ => null,
        };
    }

    private Node ChangeOfMap(string map)
    {
        int key = Dice.Below(4);
        (string call, GftType result) = Dice.Below(3) switch
        {
            0 => ($"put({key}, {body.Values.Take(Item)})", Item),
            1 => ($"remove({key})", Item),
            _ => ($"look({key})", Viewed),
        };
        body.Locals.Demote();
        return Taken($"{map}.{call}", result is DynType ? result : result.OrNull());
    }

    private Node ListCallback(string list)
    {
        Node? Change(Body callback) => callback.Collections.ChangeOfList(list);
        Node call = Dice.Percent(70)
            ? If($"{list}.count() > 0", () => body.Closures.Callback(
                $"print({list}.lend(0, #));", CallbackStatements.Function(GftType.Int, Item), Change))
            : body.Closures.Callback($"{list}.sort(#);", CallbackStatements.Function(GftType.Int, Viewed, Viewed), Change);
        string element = body.World.Name("v");
        return Node.Group(call, new Node($"foreach (var {element} in {list}) {{ print({element}); }}"));
    }

    private Node MapCallback(string map)
    {
        FunctionType use = CallbackStatements.Function(GftType.Void, Item);
        Node call = body.Closures.Callback($"print({map}.lend(0, #));", use, callback => callback.Collections.ChangeOfMap(map));
        string key = body.World.Name("v");
        return Node.Group(call, new Node($"foreach (int {key} in {map}.keys()) {{ print({map}.look({key})); }}"));
    }

    private Node Cloned(string list)
    {
        Node copy = Taken($"clone({list})", Collection.List);
        copy.Construct = Cloning;
        return copy;
    }

    private Node Taken(string value, GftType type)
    {
        Node declaration = body.Objects.Declare(type, value, new Guess(type), asVar: Dice.Percent(50));
        return Node.Group(declaration, new Node($"print({declaration.Declares});"));
    }

    private Node If(string test, Func<Node> write)
    {
        Condition condition = new(test, body.Locals.All, body.Locals.All);
        return Node.Block($"if ({test})", condition.Branch(body.Locals, () => body.Scope(() => [write()]), () => [])[0]);
    }
}
