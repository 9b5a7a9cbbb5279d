using Gft.Campaigns.RandomPrograms.Generation;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;

namespace Gft.Campaigns.RandomPrograms;

/// <summary>Examines programs in this process.</summary>
internal static class Worker
{
    public const string FindingMark = "FINDING";

    /// <summary>Writes one line for each seed: the seed, and a word for how it went.</summary>
    public static int Run(IEnumerable<int> seeds) => LargeStack.Run(() =>
    {
        Oracle oracle = new(Ending.Capture);
        foreach (int seed in seeds)
        {
            Finding? finding = oracle.Examine(ProgramGenerator.Generate(seed), out Accepted? accepted);
            string verdict = finding is not null ? $"{FindingMark} {finding.Kind}: {string.Join(' ', finding.Detail.Split('\n').Take(2))}"
                : accepted is null ? "discarded"
                : $"{(Oracle.IsStatic(accepted, accepted.Compilation.Program!) ? "static" : "dynamic")}-{(oracle.Latest!.Status == 0 ? "finished" : "failed")}";
            Console.WriteLine($"{seed} {verdict}");
        }

        return 0;
    });

    /// <summary>Writes each program before it runs, in case it crashes the process, and again shrunk if it gives a finding.</summary>
    public static int Show(IEnumerable<int> seeds) => LargeStack.Run(() =>
    {
        Oracle oracle = new(Ending.Capture);
        foreach (int seed in seeds)
        {
            RandomProgram program = ProgramGenerator.Generate(seed);
            Write(Repaired(program), $"Seed {seed}");
            if (oracle.Examine(program, out Accepted? accepted) is { } finding)
            {
                (program, finding) = Shrinker.Shrink(accepted?.Program ?? program, finding, oracle);
                Write(program, $"Shrunk: {finding.Kind}: {finding.Detail}");
            }
        }

        return 0;
    });

    public static int Cover(IEnumerable<int> seeds) => LargeStack.Run(() =>
    {
        Coverage coverage = new();
        foreach (int seed in seeds)
        {
            coverage.Add(ProgramGenerator.Generate(seed));
        }

        Console.WriteLine("| Statement | Written | Accepted | Run |\n|---|--:|--:|--:|");
        foreach ((string name, Coverage.Tally tally) in coverage.Constructs)
        {
            Console.WriteLine($"| {name} | {tally.Written} | {100 * tally.Kept / tally.Written}% | {100 * tally.Run / tally.Written}% |");
        }

        Console.WriteLine($"\nGFTIL steps: {string.Join(", ", coverage.Steps)}");
        return 0;
    });

    private static RandomProgram Repaired(RandomProgram program)
    {
        try
        {
            return program.Repair()?.Program ?? program;
        }
        catch (InternalErrorException)
        {
            return program;
        }
    }

    private static void Write(RandomProgram program, string title) =>
        Console.WriteLine($"// {title.ReplaceLineEndings("\n// ")}\n// rules: {program.Profile.Rules.ToString().ToLowerInvariant()}\n{program.Root.List().Text}");
}
