namespace Gft.Campaigns;

/// <summary>Seeded choices. Not <c>System.Random</c>, whose neighbouring seeds give related sequences.</summary>
internal sealed class Dice(int seed)
{
    private ulong _state = (ulong)seed << 32;

    // SplitMix64
    public int Below(int limit)
    {
        ulong bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return (int)((bits ^ (bits >> 31)) % (ulong)limit);
    }

    public int Between(int least, int most) => least + Below(most - least + 1);

    public bool Percent(int chance) => Below(100) < chance;

    public T OneOf<T>(params IReadOnlyList<T> items) => items[Below(items.Count)];

    /// <summary>Null if there is none.</summary>
    public T? Any<T>(IEnumerable<T> items)
        where T : class => items.ToList() is { Count: > 0 } all ? OneOf<T>(all) : null;
}
