using System.Collections.Immutable;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Losses;

/// <summary>The objects that are followed, at one point.</summary>
internal sealed record FollowedObjects(OwnerTypes Types, ImmutableDictionary<Node, ObjectFacts> Objects)
{
    // Fixed objects can refer to one another in a cycle.
    private const int DeepestBurden = 4;

    /// <summary>Null if the object is not followed, or has escaped.</summary>
    public ObjectFacts? this[Node? node] =>
        node is not null && Objects.GetValueOrDefault(node) is { HasEscaped: false } facts ? facts : null;

    public FollowedObjects With(Node node, ObjectFacts facts) => this with { Objects = Objects.SetItem(node, facts) };

    public FollowedObjects Change(Node? node, Func<ObjectFacts, ObjectFacts> change) =>
        node is not null && this[node] is { } facts ? With(node, change(facts)) : this;

    /// <summary>Gives up on the objects, and on all that they hold.</summary>
    public FollowedObjects Escape(params IEnumerable<Node?> nodes)
    {
        FollowedObjects heap = this;
        Stack<Node?> pending = new(nodes);
        while (pending.TryPop(out Node? node))
        {
            if (node is not null && heap[node] is { } facts)
            {
                heap = heap.With(node, ObjectFacts.Escaped);
                facts.Slots.Values.ToList().ForEach(slot => pending.Push(slot.Node));
            }
        }

        return heap;
    }

    /// <summary>Gives up on what the object holds, but goes on following the object.</summary>
    public FollowedObjects ForgetContents(Node? node) => this[node] is { } known
        ? Escape(known.Slots.Values.Select(slot => slot.Node))
            .Change(node, facts => facts with { Slots = facts.Slots.Clear() })
            .Drain(node)
        : this;

    public FollowedObjects Drain(Node? node) =>
        Change(node, facts => facts with { Cargo = null, MayBeDrained = node?.IsCollection == true });

    /// <summary>
    /// Keeps the classes that are, or are not, below <paramref name="tested"/>. Null if none is left.
    /// </summary>
    public FollowedObjects? Narrow(Node? node, ClassSymbol tested, bool isIn)
    {
        if (node is null || this[node] is not { } facts)
        {
            return this;
        }

        IEnumerable<ClassSymbol> left = isIn
            ? facts.Classes.Where(tested.IsRelatedTo).Select(@class => @class.IsSubclassOf(tested) ? @class : tested)
            : facts.Classes.Where(@class => !@class.IsSubclassOf(tested));
        ObjectFacts narrowed = facts with { Classes = [.. left], Cargo = node.IsCollection ? facts.Cargo : null };
        return narrowed.Classes.IsEmpty ? null : With(node, narrowed);
    }

    /// <summary>The transient state that the object itself is surely in.</summary>
    public ClassSymbol? UnfinishedState(Node? node) =>
        this[node] is { Doubts.IsEmpty: true } facts ? OwnerTypes.Unfinished(facts.Classes) : null;

    /// <summary>An unfinished object inside this one.</summary>
    /// <param name="throughFixed">
    /// Whether to look inside the fixed objects and arrays that it refers to, which may have other references.
    /// </param>
    public Burden? Inside(Node? node, bool throughFixed, int depth = 0)
    {
        if (this[node] is not { } facts || depth > DeepestBurden)
        {
            return null;
        }

        List<Burden?> byType = [.. facts.Classes.OrderBy(@class => @class.Span.Start).Select(Types.Certain)];
        Burden? certain = byType.Contains(null) ? null : byType.FirstOrDefault();
        if (!facts.Doubts.IsEmpty)
        {
            return certain;
        }

        IEnumerable<Burden?> seen = facts.Slots
            .Where(each => throughFixed || each.Value.Node.IsState)
            .OrderBy(each => each.Key.Span.Start)
            .Select(each => InSlot(node, each.Key, each.Value, throughFixed, depth));
        List<Burden> found = [.. seen.Prepend(facts.Cargo).Append(certain).OfType<Burden>()];
        return found.Find(burden => burden.IsSure) ?? found.FirstOrDefault();
    }

    private Burden? InSlot(Node? owner, FieldSymbol field, Slot slot, bool throughFixed, int depth)
    {
        Burden? burden = UnfinishedState(slot.Node) is { } state
            ? new Burden(state, this[slot.Node]?.ChangedAt ?? slot.PutAt) { Field = field, Holder = owner }
            : Inside(slot.Node, throughFixed, depth + 1);
        return burden is null || slot.IsSure ? burden : burden with { IsSure = false };
    }
}
