using System.Collections;
using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;

namespace Gft.Runtime.Relationships;

/// <summary><c>set&lt;T&gt;</c>: an immutable set of objects, in the order in which they were added. It holds no permission on them.</summary>
[SuppressMessage("Naming", "CA1710", Justification = "It is the language's `set`.")]
public abstract class Set : IReadOnlyCollection<object>
{
    private protected Set()
    {
    }

    public static Set Empty => BuiltSet.Nothing;

    public abstract int Count { get; }

    /// <summary>Only GFT's own objects can be elements.</summary>
    public static bool CanHold(object? value) => value is GftObject or IFixedObject;

    public abstract bool Contains(object? element);

    public Set With(object element) => Contains(element) ? this : Built().Add(element);

    public Set Without(object element) => Contains(element) ? Built().Remove(element) : this;

    public abstract SetCursor Walk();

    public IEnumerator<object> GetEnumerator()
    {
        SetCursor cursor = Walk();
        while (cursor.Next() is { } element)
        {
            yield return element;
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Sets are values: they are equal when they have the same elements.</summary>
    public override bool Equals(object? obj) => obj is Set other && Count == other.Count && this.All(other.Contains);

    public override int GetHashCode() => Count;

    public override string ToString() => $"{{{string.Join(", ", this.Select(element => Text.Of(Dyn.FromReference(element))))}}}";

    private protected abstract BuiltSet Built();
}

/// <summary>A set made with <c>+</c> and <c>-</c>, each of which takes logarithmic time.</summary>
internal sealed class BuiltSet(ImmutableDictionary<object, long> positions, ImmutableSortedDictionary<long, object> order, long next) : Set
{
    public static BuiltSet Nothing { get; } =
        new(ImmutableDictionary.Create<object, long>(ReferenceEqualityComparer.Instance), ImmutableSortedDictionary<long, object>.Empty, 0);

    public override int Count => positions.Count;

    public override bool Contains(object? element) => element is not null && positions.ContainsKey(element);

    public override SetCursor Walk() => new(order.Values.GetEnumerator());

    public BuiltSet Add(object element) => new(positions.Add(element, next), order.Add(next, element), next + 1);

    public BuiltSet Remove(object element) => new(positions.Remove(element), order.Remove(positions[element]), next);

    private protected override BuiltSet Built() => this;
}
