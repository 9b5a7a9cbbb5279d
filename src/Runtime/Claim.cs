namespace Gft.Runtime;

public enum ClaimKind
{
    Full,
    Shared,
    Pure,
}

/// <summary>A permission on one object. Every guarantee is an ancestor of the object's class, so its depth identifies it.</summary>
/// <param name="Depth">Of the guarantee: 0 for <c>Object</c>, 1 for a root.</param>
public readonly record struct Claim(ClaimKind Kind, int Depth, string Guarantee)
{
    // P1 ↔ P2
    public bool IsCompatibleWith(Claim other) =>
        Tolerates(other) || other.Tolerates(this) || (Kind == ClaimKind.Shared && other.Kind == ClaimKind.Shared && Depth == other.Depth);

    public override string ToString() => Kind switch
    {
        ClaimKind.Full => $"full({Guarantee})",
        ClaimKind.Shared => $"shared({Guarantee})",
        _ => $"pure({Guarantee})",
    };

    private bool Tolerates(Claim other) => Kind == ClaimKind.Pure && other.Depth >= Depth;
}
