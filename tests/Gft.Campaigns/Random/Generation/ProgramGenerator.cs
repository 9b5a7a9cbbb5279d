using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>Writes the program for a seed. It ends, and is well typed or nearly so.</summary>
public static class ProgramGenerator
{
    /// <summary>The function that prints a caught exception.</summary>
    internal const string Report = "report";

    public static IEnumerable<string> Constructs => Repertoire.Names;

    public static RandomProgram Generate(int seed)
    {
        Dice dice = new(seed);
        Profile profile = Profile.Roll(dice);
        World world = new(dice, profile);
        Classes classes = new(world);
        classes.Declare();
        List<Node> declarations = [.. profile.Has(Features.Generics) ? Generics.Declare(world) : [], .. profile.Has(Features.Relationships) ? Relationships.Declare(world) : []];
        Routines routines = new(world);
        routines.Declare(dice.Between(2, 5));
        bool catches = profile.Has(Features.Exceptions);
        bool probes = catches && profile.IsDynamic;
        List<Node> main = TopLevel(new Body(world), probes);
        return new RandomProgram(seed, profile, Node.Group(
        [
            .. catches ? Catching() : [], .. classes.Write(), .. declarations, .. routines.Functions,
            .. probes ? [DynamicStatements.ProbeFunction(world)] : Array.Empty<Node>(), .. main,
        ]));
    }

    private static Node[] Catching() =>
    [
        new("using System;"),
        new("using Gft.Runtime;"),
        new($"void {Report}(Exception e) {{ if (e is TypestateException failed) {{ print(failed.Code + \" \" + failed.Site); }} print(e.Message); }}") { Declares = Report },
    ];

    private static List<Node> TopLevel(Body body, bool probes)
    {
        (Dice dice, World world) = (body.Dice, body.World);
        List<Node> nodes = [.. Enumerable.Range(0, dice.Between(2, 3)).Select(_ => body.Objects.Creation())];
        nodes.AddRange(world.Fixed.Take(1).Select(plain => body.Objects.Declaration(new FixedType(plain))));
        if (body.Profile.Has(Features.Arrays))
        {
            nodes.Add(body.Objects.Declaration(new ArrayType(world.StoredType(world.States))));
        }

        nodes.AddRange(body.Locals.All.Where(_ => world.GoesDynamic(70)).Select(body.Dynamics.Alias));
        for (int stretch = 0; stretch < 2; stretch++)
        {
            nodes.AddRange(world.Routines.Where(routine => !Generics.Declares(routine) && dice.Percent(40)).SelectMany(body.Calls.Prepared));
            nodes.AddRange(world.Uses(Features.Exceptions, 40) ? [body.Exceptions.Section(dice.Between(3, 6))] : body.Statements(dice.Between(3, 6)));
        }

        // Last, each variable lets go, and a probe shows what is still held.
        List<Local> references = [.. body.Locals.Visible.Where(local => !local.Type.IsUnrestricted)];
        if (probes)
        {
            nodes.AddRange(references.Where(local => local.Type is not DynType && dice.Percent(80)).Select(local => new Node($"assert<Dyn>({local.Name});")));
            nodes.AddRange(references.DistinctBy(local => local.Guess).Select(body.Dynamics.Probe));
        }
        else
        {
            nodes.AddRange(references.Select(local => new Node($"print({local.Name});")));
        }

        return nodes;
    }
}
