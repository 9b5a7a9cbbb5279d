namespace Gft.Runtime.Relationships;

/// <summary>One instance of one relationship between two objects. The program sees only its <see cref="Instance"/>.</summary>
public sealed class Link
{
    internal Link(LinkList outgoing, object target, Link? parent)
    {
        Outgoing = outgoing;
        Target = target;
        Parent = parent;
    }

    public object Source => Outgoing.Owner;

    public object Target { get; }

    /// <summary>The object of the relationship's class, which has its fields and methods.</summary>
    public object? Instance { get; set; }

    internal LinkList Outgoing { get; }

    /// <summary>The link of the super-relationship between the same two objects.</summary>
    internal Link? Parent { get; }

    /// <summary>The links of the sub-relationships; once this one is removed, all that were removed with it.</summary>
    internal Link? FirstChild { get; set; }

    internal Link? NextSibling { get; set; }

    /// <summary>When it was removed, so that a set looked up earlier still has it.</summary>
    internal long RemovedAt { get; set; } = long.MaxValue;

    internal bool IsLive => RemovedAt == long.MaxValue;
}
