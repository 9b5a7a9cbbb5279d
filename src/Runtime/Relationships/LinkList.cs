using System.Runtime.CompilerServices;

namespace Gft.Runtime.Relationships;

/// <summary>An object that keeps its own links, so that objects related only to each other are collected.</summary>
public interface IRelated
{
    [ReservedForCompiledCode]
    ref LinkList? Links();
}

/// <summary>
/// The links of one relationship that start, or that end, at one object, oldest first. Its array is only ever appended to
/// or replaced, and a removed link stays in it until half are removed; so a set can share the array instead of copying it.
/// </summary>
public sealed class LinkList
{
    private const int LongestScan = 8;

    // For the interpreter's objects, and those of a library that was compiled without knowing of the relationship.
    private static readonly ConditionalWeakTable<object, StrongBox<LinkList?>> Foreign = [];

    private readonly bool _isOutgoing;
    private readonly LinkList? _next;
    private Dictionary<object, Link>? _byTarget;

    private LinkList(object owner, string relationship, bool isOutgoing, LinkList? next)
    {
        Owner = owner;
        Relationship = relationship;
        _isOutgoing = isOutgoing;
        _next = next;
    }

    internal object Owner { get; }

    internal string Relationship { get; }

    internal Link[] Items { get; private set; } = [];

    /// <summary>How much of <see cref="Items"/> is in use, removed links included.</summary>
    internal int Length { get; private set; }

    internal int Count { get; private set; }

    /// <summary>Gives what puts the links of an object of the interpreter back as they are now, for the REPL.</summary>
    [ReservedForCompiledCode]
    public static Action Checkpoint(object owner)
    {
        LinkList? head = Foreign.TryGetValue(owner, out StrongBox<LinkList?>? box) ? box.Value : null;
        List<Action> restorers = [];
        for (LinkList? next = head; next is { Items: var items, Length: var length, Count: var count } list; next = list._next)
        {
            restorers.Add(() => (list.Items, list.Length, list.Count, list._byTarget) = (items, length, count, null));
            foreach (Link link in items.AsSpan(0, length))
            {
                (Link? child, Link? sibling, long removedAt) = (link.FirstChild, link.NextSibling, link.RemovedAt);
                restorers.Add(() => (link.FirstChild, link.NextSibling, link.RemovedAt) = (child, sibling, removedAt));
            }
        }

        return head is null ? () => Drop(owner) : () =>
        {
            Head(owner) = head;
            restorers.ForEach(restore => restore());
        };
    }

    /// <summary>Forgets the links of an object of the interpreter, at its end only.</summary>
    [ReservedForCompiledCode]
    public static void Drop(object owner) => Foreign.Remove(owner);

    internal static LinkList? Find(object owner, string relationship, bool isOutgoing) => Search(Head(owner), relationship, isOutgoing);

    internal static LinkList FindOrAdd(object owner, string relationship, bool isOutgoing)
    {
        ref LinkList? head = ref Head(owner);
        return Search(head, relationship, isOutgoing) ?? (head = new LinkList(owner, relationship, isOutgoing, head));
    }

    /// <summary>The link from this list's owner to <paramref name="target"/>. An index is built only if both ends have many links.</summary>
    internal Link? LinkTo(object target)
    {
        if (_byTarget is null)
        {
            LinkList? shorter = Length <= LongestScan ? this : Find(target, Relationship, isOutgoing: false);
            if (shorter is null || shorter.Length <= LongestScan)
            {
                return shorter?.Scan(this, target);
            }

            _byTarget = new Dictionary<object, Link>(Count, ReferenceEqualityComparer.Instance);
            foreach (Link link in Items.AsSpan(0, Length))
            {
                if (link.IsLive)
                {
                    _byTarget.Add(link.Target, link);
                }
            }
        }

        return _byTarget.TryGetValue(target, out Link? found) ? found : null;
    }

    internal Link? Oldest() => Count == 0 ? null : Array.Find(Items, link => link.IsLive);

    internal void Append(Link link)
    {
        if (Length == Items.Length)
        {
            Link[] larger = new Link[Math.Max(1, Length * 2)];
            Items.CopyTo(larger, 0);
            Items = larger;
        }

        Items[Length++] = link;
        Count++;
        _byTarget?.Add(link.Target, link);
    }

    /// <summary>Accounts for a link that has just been marked as removed.</summary>
    internal void Forget(Link link)
    {
        _byTarget?.Remove(link.Target);
        if (--Count * 2 >= Length)
        {
            return;
        }

        Link[] live = Count == 0 ? [] : new Link[Count];
        int next = 0;
        foreach (Link kept in Items.AsSpan(0, Length))
        {
            if (kept.IsLive)
            {
                live[next++] = kept;
            }
        }

        (Items, Length) = (live, Count);
        _byTarget = Count == 0 ? null : _byTarget;
    }

    private static ref LinkList? Head(object owner)
    {
        if (owner is IRelated related)
        {
            return ref related.Links();
        }

        return ref Foreign.GetOrCreateValue(owner).Value;
    }

    private static LinkList? Search(LinkList? list, string relationship, bool isOutgoing)
    {
        while (list is not null && (list._isOutgoing != isOutgoing || list.Relationship != relationship))
        {
            list = list._next;
        }

        return list;
    }

    private Link? Scan(LinkList outgoing, object target)
    {
        foreach (Link link in Items.AsSpan(0, Length))
        {
            if (link.Target == target && link.Outgoing == outgoing && link.IsLive)
            {
                return link;
            }
        }

        return null;
    }
}
