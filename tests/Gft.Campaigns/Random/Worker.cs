using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;

namespace Gft.Campaigns.RandomPrograms;

/// <summary>Examines programs in this process.</summary>
internal static class Worker
{
    public const string FindingMark = "FINDING";

    /// <summary>Writes one line for each seed: the seed, and some words for how it went.</summary>
    public static int Run(IEnumerable<RandomProgram> programs, IJudge judge) => LargeStack.Run(() =>
    {
        foreach (RandomProgram program in programs)
        {
            Finding? finding = judge.Examine(program, out Accepted? accepted);
            string verdict = (finding, accepted) switch
            {
                (not null, _) => $"{FindingMark} {finding.Kind}: {string.Join(' ', finding.Detail.Split('\n').Take(2))}",
                (null, null) => "discarded",
                (null, not null) => judge.Describe(accepted),
            };
            Console.WriteLine($"{program.Seed} {verdict}");
        }

        return 0;
    });

    /// <summary>Writes each program before it runs, in case it crashes the process, and again shrunk if it gives a finding.</summary>
    public static int Show(IEnumerable<RandomProgram> programs, IJudge judge) => LargeStack.Run(() =>
    {
        foreach (RandomProgram program in programs)
        {
            Write(Repaired(program), $"Seed {program.Seed}");
            if (judge.Examine(program, out Accepted? accepted) is { } finding)
            {
                (RandomProgram small, finding) = Shrinker.Shrink(accepted?.Program ?? program, finding, judge);
                Write(small, $"Shrunk: {finding.Kind}: {finding.Detail}");
            }
        }

        return 0;
    });

    public static int Cover(IEnumerable<RandomProgram> programs) => LargeStack.Run(() =>
    {
        Coverage coverage = new();
        foreach (RandomProgram program in programs)
        {
            coverage.Add(program);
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

    private static void Write(RandomProgram program, string title)
    {
        Console.WriteLine($"// {title.ReplaceLineEndings("\n// ")}");
        Console.WriteLine(program.Options.Strict ? "// flags: --strict" : $"// rules: {program.Profile.Rules.ToString().ToLowerInvariant()}");
        Console.WriteLine(program.List().Text);
    }
}
