using Gft.Campaigns.RandomPrograms.Generation;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;

namespace Gft.Campaigns.RandomPrograms;

/// <summary>Examines programs in this process.</summary>
internal static class Worker
{
    public const string FindingMark = "FINDING";

    /// <summary>Writes one line for each seed: the seed, and a word for how it went.</summary>
    public static int Run(IEnumerable<int> seeds, IJudge judge) => LargeStack.Run(() =>
    {
        foreach (int seed in seeds)
        {
            Finding? finding = judge.Examine(ProgramGenerator.Generate(seed), out Accepted? accepted);
            string verdict = (finding, accepted) switch
            {
                (not null, _) => $"{FindingMark} {finding.Kind}: {string.Join(' ', finding.Detail.Split('\n').Take(2))}",
                (null, null) => "discarded",
                (null, not null) => judge.Describe(accepted),
            };
            Console.WriteLine($"{seed} {verdict}");
        }

        return 0;
    });

    /// <summary>Writes each program before it runs, in case it crashes the process, and again shrunk if it gives a finding.</summary>
    public static int Show(IEnumerable<int> seeds, IJudge judge) => LargeStack.Run(() =>
    {
        foreach (int seed in seeds)
        {
            RandomProgram program = ProgramGenerator.Generate(seed);
            Write(Repaired(program), $"Seed {seed}");
            if (judge.Examine(program, out Accepted? accepted) is { } finding)
            {
                (program, finding) = Shrinker.Shrink(accepted?.Program ?? program, finding, judge);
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
            return program.Repair(WriteErrors)?.Program ?? program;
        }
        catch (InternalErrorException)
        {
            return program;
        }
    }

    private static void WriteErrors(Listing listing, Compilation compilation)
    {
        foreach (Diagnostic error in compilation.Diagnostics.Where(item => item.Severity == Severity.Error))
        {
            string line = listing.Quote(error.Span.Source.Path, error.Span.Position.Line);
            Console.WriteLine($"// Refused: {error.Id}: {error.Message}, in {line}");
        }
    }

    private static void Write(RandomProgram program, string title) =>
        Console.WriteLine($"// {title.ReplaceLineEndings("\n// ")}\n// rules: {program.Profile.Rules.ToString().ToLowerInvariant()}\n{program.List().Text}");
}
