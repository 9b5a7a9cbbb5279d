using Gft.Runtime;
using Gft.Runtime.Tracking;

namespace Gft.Tests.Tracking;

/// <summary>An object in a hierarchy that is one chain: the state with tag n is <c>S(n+1)</c>, at depth n + 1.</summary>
internal sealed class Chain : TrackedObject
{
    public Chain(int depth) => Tag = depth - 1;

    public override string StateName => NameOf(Tag);

    public static Claim Claim(ClaimKind kind, int depth) => new(kind, depth, depth == 0 ? "Object" : $"S{depth}");

    /// <summary>Moves a permission as emitted code does.</summary>
    public void Move(Claim claim, int change)
    {
        switch (claim.Kind)
        {
            case ClaimKind.Full:
                CountFull(change * FullWeight(claim.Depth));
                break;
            case ClaimKind.Shared:
                CountShared(change);
                Share(claim.Depth);
                break;
            case ClaimKind.Pure when claim.Depth > 0:
                CountPure(claim.Depth, change);
                break;
        }
    }

    public bool Admits(Claim claim) => claim.Kind switch
    {
        ClaimKind.Full => AdmitsFull(claim.Depth),
        ClaimKind.Shared => AdmitsShared(claim.Depth),
        _ => AdmitsPure(claim.Depth),
    };

    protected override int ParentOf(int tag) => tag - 1;

    protected override string NameOf(int tag) => $"S{tag + 1}";
}
