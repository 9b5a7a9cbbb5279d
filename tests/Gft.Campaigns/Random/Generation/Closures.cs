using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>Writes lambdas, and calls of function values.</summary>
internal sealed class Closures(Body body)
{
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

        return body.Calls.Use(body.Calls.Write(new Routine(local?.Name ?? place!.Text, null, type.Parameters, type.Result)) with { Construct = "function value call" });
    }

    private (string Head, List<Node> Nodes) Lambda(FunctionType type, bool captures, int length)
    {
        Parameter[] parameters = [.. type.Parameters.Select(parameter => parameter with { Name = World.Name("p") })];
        Body inner = new(World, new Routine("", null, parameters, type.Result));
        inner.Position = inner.Position with { Depth = body.Position.Depth + 1 };
        inner.Values.IsMinimal = length == 0;
        List<Local> captured = [.. Locals.Visible.Where(local => captures && !local.IsBorrowed && local.Type is not FunctionType && Dice.Percent(60))];
        GftType Share(Local local) => type.IsOnce ? local.Type : local.Type.MaximalResidual();
        captured.ForEach(local => inner.Locals.Add(new Local(local.Name, World.Uses(Features.NearMisses, 15) ? local.Type : Share(local).Demote(), local.Guess)));
        List<Node> nodes = Routines.Statements(inner, length);
        foreach (Local local in captured.Where(local => nodes.Exists(node => node.Mentions(local.Name))))
        {
            Locals.Split(local.Name, Share(local));
        }

        return ($"{(type.IsOnce ? "once " : "")}({string.Join(", ", parameters.Select(parameter => parameter.Name))}) =>", nodes);
    }
}
