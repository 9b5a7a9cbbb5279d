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
        List<Node> declarations = Declare(world, dice.Between(2, 5));
        bool catches = profile.Has(Features.Exceptions);
        bool probes = catches && profile.IsDynamic;
        declarations.AddRange(catches ? [ReportFunction()] : []);
        declarations.AddRange(probes ? [DynamicStatements.ProbeFunction(world)] : []);
        Node main = Node.Group(TopLevel(new Body(world), probes));

        Dictionary<string, string> spellings = [];
        Node root = profile.Has(Features.Files)
            ? new SourceFiles(world, spellings).Arrange(declarations, main)
            : Node.Group([.. Usings(profile), .. declarations, main]);
        if (profile.Has(Features.Shadowing))
        {
            new Shadowing(world, root, spellings).Choose();
        }

        return new RandomProgram(seed, profile, root) { Spellings = spellings };
    }

    /// <summary>Fills a world with classes and routines, and gives their declarations.</summary>
    internal static List<Node> Declare(World world, int routineCount)
    {
        Profile profile = world.Profile;
        Classes classes = new(world);
        Routines routines = new(world);
        List<Node> others = [];
        classes.Declare();
        if (profile.Has(Features.Handovers))
        {
            new Handovers(world, routines).Declare();
        }

        others.AddRange(profile.Has(Features.Generics) ? Generics.Declare(world) : []);
        others.AddRange(profile.Has(Features.Relationships) ? Relationships.Declare(world) : []);
        world.Collection = profile.Has(Features.Collections) ? Collection.Declare(world) : null;
        routines.Declare(routineCount);
        if (profile.IsPractical && world.Uses(Features.Shadowing, 80))
        {
            new Visitors(world, routines).Declare();
        }

        others.AddRange(profile.Has(Features.Callbacks) ? [Listener.Declare(world)] : []);
        return [.. classes.Write(), .. others, .. routines.Functions];
    }

    internal static IEnumerable<Node> Usings(Profile profile)
    {
        List<string> namespaces = ["System"];
        namespaces.AddRange(profile.Has(Features.Exceptions) ? ["Gft.Runtime"] : []);
        namespaces.AddRange(profile.Has(Features.Callbacks) ? ["System.Collections.Generic", "System.Linq"] : []);
        namespaces.AddRange(profile.Has(Features.Collections) ? ["Gft.Collections"] : []);
        return namespaces.Select(name => new Node($"using {name};"));
    }

    private static Node ReportFunction() => new(
        $"void {Report}(Exception e) {{ "
        + "if (e is TypestateException failed) { print(failed.Code + \" \" + failed.Site); } print(e.Message); }")
    { Declares = Report };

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
        nodes.AddRange(world.Featured.SelectMany(body.Calls.Prepared));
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
