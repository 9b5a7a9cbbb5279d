namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>Writes the statements that make, alias, change and move objects.</summary>
internal sealed class Objects(Draft draft)
{
    private Dice Dice => draft.Dice;

    private Plan Plan => draft.Plan;

    public void Declare()
    {
        Family family = Dice.OneOf(Plan.Families);
        if (Dice.Percent(85))
        {
            Declare(family, family.All);
            return;
        }

        Place local = new(Plan.NewName("x"), family, family.All | States.Null);
        string value = $"{new Conditions(draft).Plain()} ? {Plan.New(family, family.All, out _)} : null";
        draft.Write($"{family.Name}? {local} = {value};", "nullable local", local.Text);
        draft.Declare(local, new Fact(local.Type, Access.Full));
    }

    /// <param name="hidden">If given, the object is in one of these states, and the compiler knows only the type.</param>
    public Place Declare(Family family, States states, States? hidden = null)
    {
        States type = family.Closed(states);
        bool isTyped = hidden is not null || Dice.Percent(25);
        Place local = new(Plan.NewName("x"), family, isTyped ? type : family.All);
        string value = Plan.New(family, hidden ?? states, out State made);
        draft.Write($"{(isTyped ? family.Spell(type) : "var")} {local} = {value};", declares: local.Text);
        return draft.Declare(local, new Fact(isTyped ? type : made.Covered, Access.Full));
    }

    public void Alias()
    {
        if (Dice.Percent(Plan.Aliasing + 25) && draft.Pick(Access.Pure) is { } source)
        {
            Alias(source, changesBehind: Dice.Percent(50));
        }
    }

    public void Alias(Place source, bool changesBehind)
    {
        draft.Mend(source);
        Fact fact = draft.Facts[source];
        bool isOwnedField = source.Owner is not null && !source.IsSharedField;
        bool mustStayFull = source.IsOwed && fact.Access == Access.Full;
        bool canShare = fact.Access <= Access.Shared && !isOwnedField && !mustStayFull;
        Access access = canShare && Dice.Percent(60) ? Access.Shared : Access.Pure;
        Place alias = new(Plan.NewName("x"), source.Family, source.Family.All) { IsAssignable = false };
        string word = access.ToString().ToLowerInvariant();
        States states = fact.States | (Dice.Percent(25) ? source.Family.All : States.None);
        draft.Write($"{word}({source.Family.Name}) {source.Family.Spell(states)} {alias} = {source};", $"{word} alias", alias.Text);
        draft.Declare(alias, new Fact(states, access));
        if (access == Access.Shared)
        {
            draft.Facts = draft.Facts.Changed(source, fact with { Access = access });
        }

        if (fact.Access <= Access.Shared && changesBehind)
        {
            ChangeBehind(alias, source);
        }
    }

    public void Change()
    {
        if (draft.Pick(Access.Shared, place => !draft.Facts[place].States.Overlaps(States.Null)) is { } place)
        {
            Change(place, place.Family.All);
        }
    }

    public void Change(Place place, States into)
    {
        State state = Dice.OneOf(place.Family.In(into));
        List<string> values = Operands(state, place);
        bool carries = values.Exists(value => value.StartsWith($"{place}.", StringComparison.Ordinal));
        string construct = place.Owner is null ? "state change" : "state change of a field";
        draft.Write($"{place} <- {state.Name}({string.Join(", ", values)});", carries ? "carried field" : construct);
        draft.Facts = draft.Facts.Demoted().Changed(place, state.Covered);
    }

    public void Take()
    {
        if (draft.Pick(Access.Full, place => !place.IsOwed) is not { } source)
        {
            return;
        }

        draft.Mend(source);
        States states = source.Family.Closed(draft.Facts[source].States);
        Place local = new(Plan.NewName("x"), source.Family, states);
        string construct = source.Owner is null ? "moved local" : "taken field";
        draft.Write($"{source.Family.Spell(states)} {local} = {source};", construct, local.Text);
        draft.Facts = draft.Facts.Changed(source, new Fact(states, Access.Gone));
        draft.Declare(local, new Fact(states, Access.Full));
        if (source.Owner is not null && Dice.Percent(25))
        {
            draft.Write($"{source.Family.Spell(states)} {Plan.NewName("x")} = {source};", "field moved again");
        }
    }

    public void Assign()
    {
        bool IsWritable(Place place) => place.Owner is { } owner ? draft.Facts[owner].Access <= Access.Shared : place.IsAssignable;

        if (draft.Pick(Access.Gone, IsWritable) is not { } target)
        {
            return;
        }

        draft.Mend(target);
        string value = Value(target.Family, target.Type, target);
        if (target.Owner is not null && Dice.Percent(30))
        {
            Place old = draft.Declare(new Place(Plan.NewName("x"), target.Family, target.Type), new Fact(target.Type, Access.Full));
            draft.Write($"var {old} = {target} :=: {value};", "swap", old.Text);
        }
        else
        {
            draft.Write($"{target} = {value};", "assignment");
        }

        draft.Facts = draft.Facts.Changed(target, new Fact(target.Type, Access.Full));
    }

    /// <summary>A lambda that changes the object that it captures, and may then throw. It is called after another statement.</summary>
    public void Capture()
    {
        bool Suits(Place place) => place.Owner is null && !(place.IsOwed && draft.Facts[place].Access == Access.Full);

        if (draft.Pick(Access.Shared, Suits) is not { } place)
        {
            return;
        }

        draft.Mend(place);
        bool isOnce = draft.Facts[place].Access == Access.Full;
        string name = Plan.NewName("w");
        string change = Plan.New(place.Family, place.Family.All, out _)["new ".Length..];
        string lambda = $"() => {{ {place} <- {change}; risk({new Conditions(draft).Plain()}); }}";
        draft.Write($"var {name} = {(isOnce ? "once " : "")}{lambda};", "captured object", name);
        draft.Facts = isOnce ? draft.Facts.Changed(place, new Fact(place.Type, Access.Gone)) : draft.Facts;
        new Statements(draft).Some(1, 1);
        draft.Write($"{name}();");
        draft.Facts = draft.Facts.Demoted();
        draft.MayThrow();
    }

    /// <summary>Prints a place. Through an alias of its owner, that is a re-entrant read.</summary>
    public void Show()
    {
        if (draft.Pick(Access.Pure) is not { } place)
        {
            return;
        }

        draft.MayThrow();
        bool isAlias = draft.Facts[place].Access != Access.Full;
        if (isAlias && Dice.Any(place.Family.States.Where(state => state.OwnFields.Count > 0)) is { } owner)
        {
            Field field = Dice.OneOf(owner.OwnFields);
            draft.Write($"if ({place} is {owner.Name}) {{ print({place}.{field.Name}); }}", "read through an alias");
        }
        else
        {
            draft.Write($"print({place});", "print");
        }
    }

    /// <summary>A <c>full</c> object of this type: one that is at hand and is moved, or else a new one.</summary>
    /// <param name="destination">Where it is going, so that no object comes to own itself.</param>
    public string Value(Family family, States type, Place? destination)
    {
        bool Fits(Place place) => place.Family == family && !place.IsOwed && draft.Facts[place].States.IsWithin(type)
            && (place != destination || draft.IsCareless());

        if (Dice.Percent(25) || draft.Pick(Access.Full, Fits) is not { } source)
        {
            State state = Dice.OneOf(family.In(type));
            return $"new {state.Name}({string.Join(", ", Operands(state, destination))})";
        }

        draft.Mend(source);
        draft.Facts = draft.Facts.Changed(source, new Fact(source.Type, Access.Gone));
        return Dice.Percent(90) ? source.Text : $"({new Conditions(draft).Plain()} ? {source} : {Plan.New(family, type, out _)})";
    }

    // What was known of the alias, and any result that was kept about it, is stale afterwards.
    private void ChangeBehind(Place alias, Place source)
    {
        string test = Plan.NewName("b");
        draft.Write($"bool {test} = {alias} is {alias.Family.Spell(alias.Family.Roll(Dice))};", "kept result", test);
        if (Dice.Percent(50))
        {
            Change(source, source.Family.All);
        }
        else
        {
            new Calls(draft).Any();
        }

        string head = $"if ({Dice.OneOf(test, $"!{test}", "k > 0")})";
        draft.Add(Node.Block(head, draft.Block(() => new Probes(draft).Every(alias))), "change behind an alias");
    }

    private List<string> Operands(State state, Place? destination)
    {
        string ForField(Field field) => field.IsShared && Dice.Any(Sharers(field.Family)) is { } alias
            ? alias.Text
            : Value(field.Family, field.Type, destination);

        return [draft.Number(), .. state.Fields.Select(ForField)];
    }

    private IEnumerable<Place> Sharers(Family family) =>
        draft.Places.Where(place => place.Family == family && draft.Facts[place].Access == Access.Shared);
}
