using System.Text.RegularExpressions;
using Gft.Compiler.Text;

namespace Gft.Campaigns.Broken;

/// <summary>Gives a target one mutant for each seed, and describes the first find of each kind, shrunk.</summary>
public sealed class Campaign(IReadOnlyList<Original> corpus, ITarget target, TextWriter finds)
{
    private const string Find = "finds";
    private const int FramesShown = 12;

    private readonly HashSet<string> _kinds = [];

    /// <summary>How many mutants got how far.</summary>
    public SortedDictionary<string, int> Counts { get; } = new(StringComparer.Ordinal);

    /// <summary>A damaged library is made from the seed alone.</summary>
    public bool UsesText => target is not LibraryTarget;

    public bool HasFinds => Counts.ContainsKey(Find);

    /// <summary>For a watchdog on another thread.</summary>
    public Attempt? Current { get; private set; }

    public void Run(int seed)
    {
        Mutant mutant = Mutant.Of(corpus[seed % corpus.Count], new Random(~seed));
        (string outcome, Exception? fault) = Examine(mutant, seed);
        Counts[outcome] = Counts.GetValueOrDefault(outcome) + 1;
        if (fault is not null && KindOf(fault) is var kind && _kinds.Add(kind))
        {
            finds.WriteLine($"seed {seed}{(UsesText ? $", from {mutant.Original.Path}" : "")}:\n{string.Join('\n', fault.ToString().Split('\n').Take(FramesShown))}");
            if (UsesText)
            {
                finds.WriteLine(Tokens.Shrink(mutant.Text, text => Examine(mutant with { Text = text }, seed).Fault is { } again && KindOf(again) == kind));
            }
        }
    }

    private static string KindOf(Exception fault) =>
        fault.GetBaseException() is var cause && cause.StackTrace?.Split('\n').FirstOrDefault(frame => frame.Contains("Gft.Compiler", StringComparison.Ordinal)) is { } place
            && !place.Contains(nameof(LargeStack), StringComparison.Ordinal)
            ? place
            : Regex.Replace(cause.Message.Split('\n')[0], @"`[^`]*`|\S*\d\S*", "");

    private (string Outcome, Exception? Fault) Examine(Mutant mutant, int seed)
    {
        Current = new Attempt(seed, mutant, Environment.CpuUsage.TotalTime);
        try
        {
            return (LargeStack.Run(() => target.Examine(mutant, seed)), null);
        }
        catch (Exception fault)
        {
            return (Find, fault);
        }
    }
}

/// <summary>A mutant under examination, and the processor time at which that began.</summary>
public sealed record Attempt(int Seed, Mutant Mutant, TimeSpan Started);
