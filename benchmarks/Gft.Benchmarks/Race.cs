using System.Diagnostics;
using System.Runtime;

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
/// <param name="WarmUpBudget">What one program may spend on warming up. One that needs more has had its loops optimised in place by then.</param>
internal sealed record Race(int Rounds, TimeSpan WarmUpBudget)
{
    // The JIT promotes a method after 30 calls, so this many turns without a compilation mean that it has finished.
    private const int QuietTurns = 35;

    /// <summary>Collect before each turn, for programs that leave much garbage.</summary>
    public bool CollectsFirst { get; init; }

    public static double Median(IEnumerable<double> values) => values.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : 0;

    public static double GeometricMean(IEnumerable<double> ratios) => Math.Exp(ratios.Average(Math.Log));

    /// <summary>The median milliseconds of each.</summary>
    public double[] Run(params IReadOnlyList<Runner> runners)
    {
        WarmUp(runners);
        List<double[]> rounds = [.. Enumerable.Range(0, Rounds).Select(_ => runners.Select(Turn).ToArray())];
        return [.. runners.Select((_, i) => Median(rounds.Select(round => round[i])))];
    }

    private void WarmUp(IReadOnlyList<Runner> runners)
    {
        double[] spent = new double[runners.Count];
        long compiled = 0;
        for (int quietTurns = 0; quietTurns < QuietTurns && spent.Min() < WarmUpBudget.TotalMilliseconds; quietTurns++)
        {
            foreach (int i in Enumerable.Range(0, runners.Count).Where(i => spent[i] < WarmUpBudget.TotalMilliseconds))
            {
                spent[i] += runners[i].Milliseconds();
            }

            // The JIT promotes methods in the background, so each promotion is waited for.
            while (compiled != (compiled = JitInfo.GetCompiledMethodCount()))
            {
                quietTurns = 0;
                Thread.Sleep(110);
            }
        }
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
