using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Gft.Runtime.Relationships;

/// <summary>
/// The relationship store, in which a relationship goes by its full name. It knows nothing of permissions: after a removal,
/// compiled code takes each removed instance from <see cref="NextRemoved"/> and releases what that holds.
/// </summary>
[ReservedForCompiledCode]
public static class Links
{
    private static long _removals;

    internal static long Now => Volatile.Read(ref _removals);

    /// <summary>Ends the full name of a private relationship. What follows tells it from its namesakes.</summary>
    public const char KeyMark = '#';

    public static Link? Find(string relationship, object source, object target) => LinkList.Find(source, relationship, isOutgoing: true)?.LinkTo(target);

    /// <summary>GFT2010 if a new link between the two would pass a bound. A negative bound is none.</summary>
    [StackTraceHidden]
    public static void RequireRoom(string relationship, object source, object target, int mostSources, int mostTargets, string site)
    {
        bool isFull = mostTargets >= 0 && CountAt(source, relationship, isOutgoing: true) >= mostTargets;
        if ((isFull || (mostSources >= 0 && CountAt(target, relationship, isOutgoing: false) >= mostSources)) && Find(relationship, source, target) is null)
        {
            throw Failures.TooManyLinks(site, Shown(relationship), Dyn.FromReference(isFull ? source : target), isFull ? mostTargets : mostSources);
        }
    }

    /// <summary>GFT2010 if the code that ran since <see cref="Find"/> has linked the two, or unlinked them in the parent relationship.</summary>
    [StackTraceHidden]
    public static void RequireUndisturbed(string relationship, object source, object target, Link? parent, string site)
    {
        if (parent is { IsLive: false } || Find(relationship, source, target) is not null)
        {
            throw Failures.LinkDisturbed(site, Shown(relationship));
        }
    }

    /// <summary>Links two objects that the relationship does not link yet, and that its parent links by <paramref name="parent"/>.</summary>
    // Invariants 1 and 2
    public static Link Insert(string relationship, object source, object target, Link? parent)
    {
        LinkList outgoing = LinkList.FindOrAdd(source, relationship, isOutgoing: true);
        Link link = new(outgoing, target, parent);
        outgoing.Append(link);
        LinkList.FindOrAdd(target, relationship, isOutgoing: false).Append(link);
        if (parent is not null)
        {
            link.NextSibling = parent.FirstChild;
            parent.FirstChild = link;
        }

        return link;
    }

    /// <summary>Removes the link, if there is one, with those of all sub-relationships.</summary>
    public static Link? Remove(string relationship, object source, object target) => Remove(Find(relationship, source, target));

    /// <summary>Removes the one link that <paramref name="end"/> has, to make way for another.</summary>
    // Invariant 3
    public static Link? Evict(string relationship, object end, bool isSource) => Remove(LinkList.Find(end, relationship, isSource)?.Oldest());

    /// <summary>Each call gives another of the instances that went with <paramref name="removed"/>, itself included; then null.</summary>
    public static object? NextRemoved(Link? removed)
    {
        if (removed?.FirstChild is not { } next)
        {
            return null;
        }

        (removed.FirstChild, next.NextSibling) = (next.NextSibling, null);
        return next.Instance;
    }

    public static object? InstanceOf(Link? link) => link?.Instance;

    /// <summary><c>e.R</c>.</summary>
    public static Set Targets(string relationship, object source) => LinkSet.Of(LinkList.Find(source, relationship, isOutgoing: true), LinkPart.Target);

    /// <summary><c>e::R</c>.</summary>
    public static Set Instances(string relationship, object source) => LinkSet.Of(LinkList.Find(source, relationship, isOutgoing: true), LinkPart.Instance);

    /// <summary><c>R.sources(e)</c>.</summary>
    public static Set Sources(string relationship, object target) => LinkSet.Of(LinkList.Find(target, relationship, isOutgoing: false), LinkPart.Source);

    private static string Shown(string relationship) => relationship.Split(KeyMark)[0];

    private static int CountAt(object end, string relationship, bool isOutgoing) => LinkList.Find(end, relationship, isOutgoing)?.Count ?? 0;

    private static Link? Remove(Link? link)
    {
        if (link is null)
        {
            return null;
        }

        if (link.Parent is { } parent)
        {
            Disown(parent, link);
        }

        link.FirstChild = Unlink(link, Interlocked.Increment(ref _removals), removed: null);
        return link;
    }

    private static void Disown(Link parent, Link child)
    {
        if (parent.FirstChild == child)
        {
            parent.FirstChild = child.NextSibling;
        }

        for (Link? sibling = parent.FirstChild; sibling is not null; sibling = sibling.NextSibling)
        {
            sibling.NextSibling = sibling.NextSibling == child ? child.NextSibling : sibling.NextSibling;
        }
    }

    // Gives the chain of removed links, with this one in front.
    private static Link Unlink(Link link, long now, Link? removed)
    {
        while (link.FirstChild is { } child)
        {
            link.FirstChild = child.NextSibling;
            removed = Unlink(child, now, removed);
        }

        link.RemovedAt = now;
        link.Outgoing.Forget(link);
        LinkList.Find(link.Target, link.Outgoing.Relationship, isOutgoing: false)?.Forget(link);
        link.NextSibling = removed;
        return link;
    }
}
