using System.Collections.Immutable;

namespace Gft.Campaigns.RandomPrograms.Strict;

internal enum Access
{
    Full,
    Shared,
    Pure,

    /// <summary>Taken or given away.</summary>
    Gone,
}

/// <summary>A variable, or a field that is reached from one.</summary>
/// <param name="Type">What may be assigned to it.</param>
internal sealed record Place(string Text, Family Family, States Type, Place? Owner = null)
{
    public Place Root => Owner?.Root ?? this;

    public bool IsSharedField { get; init; }

    public bool IsAssignable { get; init; } = true;

    /// <summary>Its permission must still be there when its scope ends.</summary>
    public bool IsOwed { get; init; }

    public bool IsInside(Place other) => Owner is not null && (Owner == other || Owner.IsInside(other));

    public override string ToString() => Text;
}

internal readonly record struct Fact(States States, Access Access);

/// <summary>The generator's rough guess of what the compiler knows at one point.</summary>
internal sealed class Facts(ImmutableDictionary<Place, Fact> known)
{
    private readonly ImmutableDictionary<Place, Fact> _known = known;

    public static Facts None { get; } = new(ImmutableDictionary<Place, Fact>.Empty);

    public Fact this[Place place]
    {
        get
        {
            if (place.IsSharedField)
            {
                return new Fact(place.Type, Access.Shared);
            }

            bool isWritable = place.Owner is null || this[place.Owner].Access <= Access.Shared;
            Fact fact = _known.GetValueOrDefault(place, new Fact(place.Type, Access.Full));
            return isWritable ? fact : new Fact(place.Type, Access.Pure);
        }
    }

    /// <summary>After the place has been given another object, or its object another state.</summary>
    public Facts Changed(Place place, Fact fact) =>
        new(_known.RemoveRange(_known.Keys.Where(other => other.IsInside(place))).SetItem(place, fact));

    public Facts Changed(Place place, States states) => Changed(place, this[place] with { States = states });

    public Facts Narrowed(Place place, States states)
    {
        Fact fact = this[place];
        States left = fact.States & states;
        return left.Overlaps(place.Family.All) ? new(_known.SetItem(place, fact with { States = left })) : this;
    }

    public Facts Demoted() => new(_known.SetItems(
        from each in _known
        where each.Value.Access != Access.Full
        select KeyValuePair.Create(each.Key, each.Value with { States = each.Value.States | each.Key.Family.All })));

    public Facts Join(Facts? other)
    {
        ImmutableDictionary<Place, Fact> joined = _known;
        foreach (Place place in other is null ? [] : _known.Keys.Union(other._known.Keys))
        {
            (Fact mine, Fact theirs) = (this[place], other![place]);
            Access access = mine.Access > theirs.Access ? mine.Access : theirs.Access;
            joined = joined.SetItem(place, new Fact(mine.States | theirs.States, access));
        }

        return new Facts(joined);
    }
}
