using System.Globalization;
using Gft.Compiler.Interpreter;

namespace Gft.Campaigns.RandomPrograms;

/// <summary>Counts how many statements of each kind are written, survive the repair, and run.</summary>
public sealed class Coverage
{
    private const char Mark = '@';

    public SortedDictionary<string, Tally> Constructs { get; } = new(StringComparer.Ordinal);

    /// <summary>The kinds of GFTIL step in the programs.</summary>
    public SortedSet<string> Steps { get; } = new(StringComparer.Ordinal);

    public void Add(RandomProgram program)
    {
        Statements(program).ForEach(node => TallyOf(node).Written++);
        if (program.Repair() is not { } accepted)
        {
            return;
        }

        List<Node> kept = Statements(accepted.Program);
        kept.ForEach(node => TallyOf(node).Kept++);
        Steps.UnionWith(accepted.Compilation.Program!.Functions.SelectMany(function => function.Instructions).Select(step => step.GetType().Name));

        // Printing changes no type, so the traced program runs as the plain one does. No name in it shadows `print`.
        Listing listing = accepted.Program.Root.List(node => $"print(\"{Mark}{kept.IndexOf(node)}\"); ");
        if (program.Compile(listing).Program is not { } traced)
        {
            return;
        }

        using StringWriter output = new() { NewLine = "\n" };
        new Machine(traced, new MachineOptions { Output = output, Error = TextWriter.Null }).Run([]);
        foreach (string line in output.ToString().Split('\n').Where(line => line.StartsWith(Mark)).Distinct())
        {
            TallyOf(kept[int.Parse(line[1..], CultureInfo.InvariantCulture)]).Run++;
        }
    }

    private static List<Node> Statements(RandomProgram program) => [.. program.Root.Descendants.Where(node => node.Construct is not null)];

    private Tally TallyOf(Node node) => Constructs.TryGetValue(node.Construct!, out Tally? tally) ? tally : Constructs[node.Construct!] = new Tally();

    public sealed class Tally
    {
        public int Written { get; set; }

        public int Kept { get; set; }

        public int Run { get; set; }
    }
}
