using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Gft.Runtime.Tracking;

/// <summary>
/// An object that counts the permissions held on it, in 16 bytes. A guarantee is named by its depth, and <c>pure(Object)</c> is
/// not counted. Every move is an addition, so the compiler may reorder and cancel the moves that lie between two checks.
/// </summary>
[StackTraceHidden]
public abstract class TrackedObject : GftObject
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const EditorBrowsableState Never = EditorBrowsableState.Never;
    private const int FullShift = 54;

    // The top ten bits are the depth of the full permission plus one; the rest count shared permissions.
    private long _writers;

    // The pure counts of the shallowest guarantees, less whatever has gone to the spill table.
    private uint _lanes;

    // Means something only while a shared permission is held.
    private ushort _sharedDepth;
    private ushort _deepestSpilled;

    [ReservedForCompiledCode]
    protected TrackedObject()
    {
    }

    private bool IsFull => _writers >>> FullShift != 0;

    private int WriterDepth => IsFull ? (int)(_writers >>> FullShift) - 1 : _sharedDepth;

    private int LowestGuarantee => _writers != 0 ? WriterDepth : DeepestPure;

    private int DeepestPure => _lanes == 0 && _deepestSpilled == 0 ? 0 : PureCounts.Deepest(this, _lanes, _deepestSpilled);

    /// <summary>What to pass to <see cref="CountFull"/> to add a <c>full</c> permission.</summary>
    [EditorBrowsable(Never)]
    public static int FullWeight(int depth) => depth + 1;

    [MethodImpl(Inline), EditorBrowsable(Never)]
    [ReservedForCompiledCode]
    public void CountFull(int weight) => _writers += (long)weight << FullShift;

    [MethodImpl(Inline), EditorBrowsable(Never)]
    [ReservedForCompiledCode]
    public void CountShared(int change) => _writers += change;

    /// <summary>Notes the guarantee of a <c>shared</c> permission that was not split from another.</summary>
    [MethodImpl(Inline), EditorBrowsable(Never)]
    [ReservedForCompiledCode]
    public void Share(int depth) => _sharedDepth = (ushort)depth;

    [MethodImpl(Inline), EditorBrowsable(Never)]
    [ReservedForCompiledCode]
    public void CountPure(int depth, int change)
    {
        int shift = PureCounts.Shift(depth);
        uint lanes = _lanes + (uint)(change << shift);
        if (depth <= PureCounts.Lanes && change is > -PureCounts.Guard and < PureCounts.Guard && (lanes & (uint)(PureCounts.Guard << shift)) == 0)
        {
            _lanes = lanes;
        }
        else
        {
            Spill(depth, change);
        }
    }

    [MethodImpl(Inline), EditorBrowsable(Never)]
    public bool AdmitsFull(int depth) => _writers == 0 && HasNoPureBelow(depth);

    [MethodImpl(Inline), EditorBrowsable(Never)]
    public bool AdmitsShared(int depth) => _writers == 0 ? HasNoPureBelow(depth) : !IsFull && _sharedDepth == depth;

    [MethodImpl(Inline), EditorBrowsable(Never)]
    public bool AdmitsPure(int depth) => _writers == 0 || WriterDepth >= depth;

    [MethodImpl(Inline), EditorBrowsable(Never)]
    public void CheckFull(int depth, string site, string subject, bool fromDyn)
    {
        if (!AdmitsFull(depth))
        {
            throw Conflict(ClaimKind.Full, depth, site, subject, fromDyn);
        }
    }

    [MethodImpl(Inline), EditorBrowsable(Never)]
    public void CheckShared(int depth, string site, string subject, bool fromDyn)
    {
        if (!AdmitsShared(depth))
        {
            throw Conflict(ClaimKind.Shared, depth, site, subject, fromDyn);
        }
    }

    [MethodImpl(Inline), EditorBrowsable(Never)]
    public void CheckPure(int depth, string site, string subject, bool fromDyn)
    {
        if (!AdmitsPure(depth))
        {
            throw Conflict(ClaimKind.Pure, depth, site, subject, fromDyn);
        }
    }

    /// <summary>The check against <c>shared</c> at the lowest guarantee, which a write through <c>Dyn</c> needs.</summary>
    [MethodImpl(Inline), EditorBrowsable(Never)]
    public void CheckWritable(string site, string subject)
    {
        if (IsFull)
        {
            throw Conflict(ClaimKind.Shared, WriterDepth, site, subject, fromDyn: true);
        }
    }

    /// <summary>A swap through <c>Dyn</c> holds <c>shared</c> on its target, which matters when the target is stored in itself.</summary>
    [EditorBrowsable(Never)]
    public void CheckStoredInItself(object? value, ClaimKind kind, int depth, string site, string subject)
    {
        if (value == this)
        {
            Claim held = ClaimOf(ClaimKind.Shared, LowestGuarantee);
            if (ClaimOf(kind, depth) is var needed && !needed.IsCompatibleWith(held))
            {
                throw Failures.Conflict(site, subject, this, needed, held, fromDyn: true);
            }
        }
    }

    /// <summary>Checks a state change through <c>Dyn</c> to the state with that tag.</summary>
    // (GEupdate_d)
    [MethodImpl(Inline), EditorBrowsable(Never)]
    public void CheckUpdate(int tag, string site, string subject)
    {
        if (_writers != 0 || _lanes != 0 || _deepestSpilled != 0)
        {
            CheckUpdateBesideOthers(tag, site, subject);
        }
    }

    /// <summary>The tag of a state's parent; -1 for a root.</summary>
    protected abstract int ParentOf(int tag);

    protected abstract string NameOf(int tag);

    [MethodImpl(Inline)]
    private bool HasNoPureBelow(int depth) => ((_lanes & PureCounts.LanesBelow(depth)) == 0 && _deepestSpilled <= depth) || HasOnlyCancelledPureBelow(depth);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool HasOnlyCancelledPureBelow(int depth) => DeepestPure <= depth;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Spill(int depth, int change) => _deepestSpilled = PureCounts.Add(this, ref _lanes, depth, change);

    private void CheckUpdateBesideOthers(int tag, string site, string subject)
    {
        int depth = LowestGuarantee;
        if (depth > 0 && Ancestor(Tag, depth) is var guarantee && Ancestor(tag, depth) != guarantee)
        {
            throw Failures.LeavesGuarantee(site, subject, this, NameOf(tag), NameOf(guarantee), depth);
        }

        CheckWritable(site, subject);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private TypestateException Conflict(ClaimKind kind, int depth, string site, string subject, bool fromDyn)
    {
        Claim needed = ClaimOf(kind, depth);
        Claim? writer = _writers == 0 ? null : ClaimOf(IsFull ? ClaimKind.Full : ClaimKind.Shared, WriterDepth);
        Claim held = writer is { } rival && !rival.IsCompatibleWith(needed) ? rival : ClaimOf(ClaimKind.Pure, DeepestPure);
        return Failures.Conflict(site, subject, this, needed, held, fromDyn);
    }

    private Claim ClaimOf(ClaimKind kind, int depth) => new(kind, depth, depth == 0 ? "Object" : NameOf(Ancestor(Tag, depth)));

    // A state that is not that deep is its own answer.
    private int Ancestor(int tag, int depth)
    {
        int steps = -depth;
        for (int at = tag; at >= 0; at = ParentOf(at))
        {
            steps++;
        }

        for (; steps > 0; steps--)
        {
            tag = ParentOf(tag);
        }

        return tag;
    }
}
