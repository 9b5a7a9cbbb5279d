using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>Writes lambdas, and calls of function values.</summary>
internal sealed class Closures(Body body)
{
    private const int CallsOfCallback = 2;

    private Dice Dice => body.Dice;

    private World World => body.World;

    private Locals Locals => body.Locals;

    public static FunctionType Signature(World world, bool isOnce) => new(
        [.. Enumerable.Range(0, world.Dice.Below(2)).Select(_ => Routines.ParameterOf(world, world.Dice.Percent(75) ? world.AnyObjectType() : GftType.Int, isStable: false))],
        world.Dice.OneOf<GftType>(GftType.Void, GftType.Void, GftType.Int, world.AnyObjectType()),
        isOnce);

    public Node Declaration(bool isOnce)
    {
        FunctionType type = Dice.Any(World.FunctionTypes.Where(other => other.IsOnce == isOnce)) ?? Signature(World, isOnce);
        (string head, List<Node> nodes) = Lambda(type, captures: true, Dice.Between(1, 3));
        string name = World.Name("v");
        Locals.Add(new Local(name, type, new Guess(type)) { Declared = isOnce ? null : type });
        return new Node($"{type.Spelling} {name} = {head} {{", nodes, "};") { Declares = name };
    }

    public string Inline(FunctionType type, bool captures)
    {
        (string head, List<Node> nodes) = Lambda(type, captures, captures && body.Position.Depth < 3 ? 1 : 0);
        return Node.Block(head, nodes).OnOneLine();
    }

    /// <summary>A lambda that is the last argument of a call, which runs it a few times.</summary>
    /// <param name="call">The statement, with <c>#</c> for the lambda.</param>
    /// <param name="last">Writes the lambda's last statement.</param>
    public Node Callback(string call, FunctionType type, Func<Body, Node?> last)
    {
        (string head, List<Node> nodes) = Lambda(type, captures: true, Dice.Below(2), last);
        string[] around = call.Split('#');
        Locals.Demote();
        return new Node($"{around[0]}{head} {{", nodes, $"}}{around[1]}");
    }

    public Node? Invocation()
    {
        Local? local = Dice.Any(Locals.Visible.Where(local => local.Type is FunctionType));
        Place? place = local is null && World.FunctionTypes.Count > 0 ? body.Places.Any(place => place.Type is FunctionType) : null;
        if (!body.Invokes || (local?.Type ?? place?.Type) is not FunctionType type)
        {
            return null;
        }

        if (type.IsOnce)
        {
            Locals.Change(local!.Name, spent => spent with { IsHidden = true });
        }

        World.Callees.Add(local?.Name ?? place!.Field?.Name ?? "");
        return body.Calls.Use(body.Calls.Write(new Routine(local?.Name ?? place!.Text, null, type.Parameters, type.Result)) with { Construct = "function value call" });
    }

    // A caller must allow for a lambda that changes the state of its argument.
    private Node? ChangeOfArgument(Body inner)
    {
        if (inner.Values.IsMinimal || inner.Routine!.Parameters is not [var parameter] || Dice.Percent(25))
        {
            return null;
        }

        return inner.Locals[parameter.Name] is { Object: { Permission.CanWrite: true } type } argument
            ? new Node(inner.Objects.Update(argument, World.ConcreteBelow(type.Guarantee), inner.Values.Fresh))
            : null;
    }

    private (string Head, List<Node> Nodes) Lambda(FunctionType type, bool captures, int length, Func<Body, Node?>? last = null)
    {
        Parameter[] parameters =
        [
            .. type.Parameters.Select(parameter => parameter with { Name = World.Intend(World.Name("p"), parameter.Incoming) }),
        ];
        Body inner = new(World, new Routine("", null, parameters, type.Result));
        inner.Position = inner.Position with { Depth = body.Position.Depth + 1 };
        inner.Values.IsMinimal = length == 0 && last is null;
        bool CanCapture(Local local) => captures && !local.IsBorrowed && local.Type is not FunctionType;
        List<Local> captured = [.. Locals.Visible.Where(local => CanCapture(local) && (last is not null || Dice.Percent(60)))];
        GftType Share(Local local) => type.IsOnce ? local.Type : local.Type.MaximalResidual();
        captured.ForEach(local => inner.Locals.Add(new Local(local.Name, World.Uses(Features.NearMisses, 15) ? local.Type : Share(local).Demote(), local.Guess)));
        List<Node> nodes = Routines.Statements(inner, length, () => last is null ? ChangeOfArgument(inner) : last(inner));
        body.Work += last is null ? 0 : inner.Work * CallsOfCallback * body.Position.Rounds;
        foreach (Local local in captured.Where(local => nodes.Exists(node => node.Mentions(local.Name))))
        {
            Locals.Split(local.Name, Share(local));
        }

        return ($"{(type.IsOnce ? "once " : "")}({string.Join(", ", parameters.Select(parameter => parameter.Name))}) =>", nodes);
    }
}
