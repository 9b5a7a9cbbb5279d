namespace Gft.Compiler.Types;

public enum Access
{
    Full,
    Shared,
    Pure,
}

/// <summary><c>k(D)</c>: an access and a state guarantee.</summary>
public readonly record struct Permission(Access Access, ClassSymbol Guarantee)
{
    public bool CanWrite => Access != Access.Pure;

    /// <summary><c>pure(Object)</c>, which conflicts with nothing.</summary>
    public bool IsNone => Access == Access.Pure && Guarantee.IsObject;

    public string Keyword => Access switch
    {
        Access.Full => "full",
        Access.Shared => "shared",
        _ => "pure",
    };

    public bool IsSubpermissionOf(Permission other) => (Access, other.Access) switch
    {
        (Access.Full, Access.Pure) => Guarantee.IsRelatedTo(other.Guarantee),
        (Access.Full, _) => other.Guarantee.IsSubclassOf(Guarantee),
        (Access.Shared, Access.Shared) => Guarantee == other.Guarantee,
        (_, Access.Pure) => Guarantee.IsSubclassOf(other.Guarantee),
        _ => false,
    };

    // P1 ↔ P2
    public bool IsCompatibleWith(Permission other) =>
        Tolerates(other) || other.Tolerates(this) || (Access == Access.Shared && this == other);

    /// <summary>What is left after splitting off <paramref name="taken"/>, which must be a superpermission.</summary>
    // P1 ⇒ P2/P3
    public Permission Split(Permission taken)
    {
        Access left = taken.Access switch
        {
            Access.Full => Access.Pure,
            Access.Shared => Access.Shared,
            _ => Access,
        };
        return new Permission(left, Guarantee.IsSubclassOf(taken.Guarantee) ? Guarantee : taken.Guarantee);
    }

    /// <summary>The lower of two permissions to one object, or null if they cannot exist together.</summary>
    public Permission? Merge(Permission other) => !IsCompatibleWith(other) ? null : Tolerates(other) ? other : this;

    public override string ToString() => $"{Keyword}({Guarantee.Name})";

    private bool Tolerates(Permission other) => Access == Access.Pure && other.Guarantee.IsSubclassOf(Guarantee);
}
