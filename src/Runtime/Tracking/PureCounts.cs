using System.Runtime.CompilerServices;

namespace Gft.Runtime.Tracking;

/// <summary>
/// The counts of <c>pure</c> permissions by depth. A count is the sum of an 8-bit lane in the object and an entry in a side table,
/// which takes what a lane cannot: an overflow, a count that reordered moves have made negative for a moment, a deep guarantee.
/// </summary>
internal static class PureCounts
{
    public const int Lanes = 4;

    /// <summary>The bit of a lane that is set by a change that takes it out of range, in either direction.</summary>
    public const int Guard = 0x80;

    private const int LaneBits = 8;

    private static readonly ConditionalWeakTable<TrackedObject, SortedList<int, long>> Spilled = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Shift(int depth) => (depth - 1) * LaneBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint LanesBelow(int depth) => depth < Lanes ? uint.MaxValue << (depth * LaneBits) : 0;

    /// <summary>Changes a count, and gives the deepest guarantee that now has an entry in the table.</summary>
    public static ushort Add(TrackedObject owner, ref uint lanes, int depth, int change)
    {
        SortedList<int, long> table = Spilled.GetOrCreateValue(owner);
        long rest = table.GetValueOrDefault(depth) + Lane(lanes, depth) + change;
        if (depth <= Lanes)
        {
            // A half-full lane is far from both of its ends, so the table is seldom needed.
            uint kept = (uint)Math.Clamp(rest, 0, Guard / 2);
            lanes = (lanes & ~(0xFFu << Shift(depth))) | (kept << Shift(depth));
            rest -= kept;
        }

        if (rest == 0)
        {
            table.Remove(depth);
        }
        else
        {
            table[depth] = rest;
        }

        return (ushort)(table.Count == 0 ? 0 : table.GetKeyAtIndex(table.Count - 1));
    }

    /// <summary>The depth of the deepest <c>pure</c> permission that is held; 0 if there is none.</summary>
    public static int Deepest(TrackedObject owner, uint lanes, int deepestSpilled)
    {
        if (deepestSpilled > Lanes)
        {
            return deepestSpilled;
        }

        SortedList<int, long>? table = deepestSpilled == 0 ? null : Spilled.GetOrCreateValue(owner);
        int depth = Lanes;
        while (depth > 0 && Lane(lanes, depth) + (table?.GetValueOrDefault(depth) ?? 0) == 0)
        {
            depth--;
        }

        return depth;
    }

    private static long Lane(uint lanes, int depth) => depth <= Lanes ? (byte)(lanes >> Shift(depth)) : 0;
}
