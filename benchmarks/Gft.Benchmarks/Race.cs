using System.Diagnostics;

namespace Gft.Benchmarks;

/// <summary>One of the programs in a race.</summary>
internal sealed record Runner(string Name, Func<long> Run, long Expected)
{
    public static Runner Of(GftProgram program) => new(program.Name, program.Load(), program.Expected);

    public double Milliseconds()
    {
        long start = Stopwatch.GetTimestamp();
        long result = Run();
        double elapsed = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        return result == Expected ? elapsed : throw new InvalidDataException($"{Name} gave {result}, not {Expected}.");
    }

    public long AllocatedBytes()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Milliseconds();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}

/// <summary>Times programs side by side: they take turns, so that whatever else the machine does falls on all alike.</summary>
/// <param name="Rounds">How many timed turns each gets.</param>
/// <param name="WarmUpTurns">The JIT wants 30 calls to start profiling a method, and 30 more to optimise it fully.</param>
/// <param name="WarmUpBudget">What one program may spend on that. One that takes longer has had its loops optimised in place by then.</param>
internal sealed record Race(int Rounds, int WarmUpTurns, TimeSpan WarmUpBudget)
{
    /// <summary>Collect before each turn, for programs that leave much garbage.</summary>
    public bool CollectsFirst { get; init; }

    public static double Median(IEnumerable<double> values) => values.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : 0;

    public static double GeometricMean(IEnumerable<double> ratios) => Math.Exp(ratios.Average(Math.Log));

    /// <summary>The median milliseconds of each.</summary>
    public double[] Run(params IReadOnlyList<Runner> runners)
    {
        double[] spent = new double[runners.Count];
        for (int turn = 0; turn < WarmUpTurns; turn++)
        {
            foreach (int i in Enumerable.Range(0, runners.Count).Where(i => spent[i] < WarmUpBudget.TotalMilliseconds))
            {
                spent[i] += runners[i].Milliseconds();
            }

            // The JIT promotes methods in the background, and only once it has seen no new ones for a while.
            Thread.Sleep(turn % 16 == 0 ? 120 : 0);
        }

        List<double[]> rounds = [.. Enumerable.Range(0, Rounds).Select(_ => runners.Select(Turn).ToArray())];
        return [.. runners.Select((_, i) => Median(rounds.Select(round => round[i])))];
    }

    private double Turn(Runner runner)
    {
        if (CollectsFirst)
        {
            GC.Collect();
        }

        return runner.Milliseconds();
    }
}
