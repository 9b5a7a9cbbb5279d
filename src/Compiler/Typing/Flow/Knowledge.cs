using System.Collections.Immutable;
using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>The states that an object is in if some <c>bool</c> is true, and if it is false. Null says nothing.</summary>
internal sealed record Implication(StateSet? WhenTrue, StateSet? WhenFalse)
{
    /// <summary>The classes that a test gives the variable's type. Only the call's own result does that.</summary>
    public Outcomes? Classes { get; init; }

    public bool IsEmpty => WhenTrue is null && WhenFalse is null && Classes is null;

    public Implication Negated => new(WhenFalse, WhenTrue)
    {
        Classes = Classes is null ? null : new Outcomes(Classes.WhenFalse, Classes.WhenTrue),
    };

    public Implication Join(Implication other) => new(StateSet.Either(WhenTrue, other.WhenTrue), StateSet.Either(WhenFalse, other.WhenFalse))
    {
        Classes = Classes == other.Classes ? Classes : null,
    };
}

/// <summary>One of the paths that have met, with the states that it brought.</summary>
internal sealed record Origin(StateSet States, Cause Cause);

/// <summary>What is known of an object beyond the type of its variable.</summary>
internal sealed record Knowledge
{
    private const int MostOrigins = 6;

    public static Knowledge None { get; } = new();

    /// <summary>The states that it may be in; null for all that the type allows.</summary>
    public StateSet? States { get; init; }

    /// <summary>What each <c>bool</c> variable tells of it.</summary>
    public ImmutableDictionary<Variable, Implication> Implied { get; private init; } = ImmutableDictionary<Variable, Implication>.Empty;

    /// <summary>The same for the objects in its <c>full</c> fields. It holds only while this object is <c>full</c>.</summary>
    public ImmutableDictionary<FieldSymbol, Knowledge> Fields { get; private init; } = ImmutableDictionary<FieldSymbol, Knowledge>.Empty;

    /// <summary>For messages: where the states came from, if from more than one place.</summary>
    public ImmutableList<Origin> Origins { get; private init; } = [];

    public bool MentionsBools => !Implied.IsEmpty || (!Fields.IsEmpty && Fields.Values.Any(inner => inner.MentionsBools));

    public IEnumerable<Variable> Bools => Implied.Keys.Concat(Fields.Values.SelectMany(inner => inner.Bools));

    public Knowledge WithoutFields => Fields.IsEmpty ? this : this with { Fields = None.Fields };

    /// <summary>For another variable of the object, whose type no result decides.</summary>
    public Knowledge Copied => Implying((_, implication) => implication with { Classes = null });

    public static Knowledge Of(StateSet? states) => states is null ? None : new Knowledge { States = states };

    /// <summary>The knowledge where two paths meet. It is the first one itself if the second adds nothing.</summary>
    public static Knowledge Join(Binding first, Binding second)
    {
        if (ReferenceEquals(first.Known, None) && ReferenceEquals(second.Known, None))
        {
            return None;
        }

        // What is null is in no state.
        if (first.IsNull || second.IsNull)
        {
            return (second.IsNull ? first : second).Known.Implying((_, _) => null);
        }

        Knowledge joined = first.Known.JoinedWith(second.Known);
        bool listsStates = first.Known.States is not null || second.Known.States is not null;
        StateSet? states = listsStates ? StateSet.Either(first.States, second.States) : null;
        bool addsNothing = states == first.Known.States || (states == first.States && first.Type == first.Type.Join(second.Type));
        return addsNothing ? joined : joined with { States = states, Origins = OriginsOf(first, second) };
    }

    /// <summary>Null forgets the field.</summary>
    public Knowledge WithField(FieldSymbol field, Knowledge? known)
    {
        ImmutableDictionary<FieldSymbol, Knowledge> fields = known is null ? Fields.Remove(field) : Fields.SetItem(field, known);
        return fields == Fields ? this : this with { Fields = fields };
    }

    /// <summary>Null forgets what the variable implies.</summary>
    public Knowledge WithImplication(Variable result, Implication? implication)
    {
        ImmutableDictionary<Variable, Implication> implied = implication is null or { IsEmpty: true }
            ? Implied.Remove(result)
            : Implied.SetItem(result, implication);
        return implied == Implied ? this : this with { Implied = implied };
    }

    /// <summary>Changes this, and what is known of its fields at any depth.</summary>
    public Knowledge Throughout(Func<Knowledge, Knowledge> change)
    {
        Knowledge changed = change(this);
        foreach ((FieldSymbol field, Knowledge inner) in Fields)
        {
            changed = changed.WithField(field, inner.Throughout(change));
        }

        return changed;
    }

    /// <summary>Replaces each implication, or with null drops it.</summary>
    public Knowledge Implying(Func<Variable, Implication, Implication?> replace)
    {
        Knowledge Replaced(Knowledge known) =>
            known.Implied.Aggregate(known, (result, each) => result.WithImplication(each.Key, replace(each.Key, each.Value)));

        return MentionsBools ? Throughout(Replaced) : this;
    }

    public Knowledge Within(StateSet? states) =>
        StateSet.Both(States, states) is var left && left != States ? this with { States = left } : this;

    private static ImmutableList<Origin> OriginsOf(Binding first, Binding second)
    {
        IEnumerable<Origin> Of(Binding binding) =>
            binding.Known.Origins.IsEmpty && binding.States is { } states ? [new Origin(states, binding.StateCause)] : binding.Known.Origins;

        IEnumerable<Origin> added = Of(second).Where(origin => first.States is null || !origin.States.IsSubsetOf(first.States));
        return [.. Of(first).Concat(added).Take(MostOrigins)];
    }

    // All but the states at the top, which depend on the types.
    private Knowledge JoinedWith(Knowledge other)
    {
        Knowledge joined = this;
        foreach ((Variable result, Implication mine) in Implied)
        {
            Implication? both = other.Implied.GetValueOrDefault(result) is { } theirs ? mine.Join(theirs) : null;
            joined = both == mine ? joined : joined.WithImplication(result, both);
        }

        foreach ((FieldSymbol field, Knowledge mine) in Fields)
        {
            Knowledge? theirs = other.Fields.GetValueOrDefault(field);
            Knowledge? both = theirs is null ? null : mine.JoinedWith(theirs);
            StateSet? states = StateSet.Either(mine.States, theirs?.States);
            both = both is null || states == mine.States ? both : both with { States = states };
            joined = ReferenceEquals(both, mine) ? joined : joined.WithField(field, both);
        }

        return joined;
    }
}
