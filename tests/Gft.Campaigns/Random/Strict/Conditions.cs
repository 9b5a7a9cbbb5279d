namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>A <c>bool</c> expression, and the states that each of its values leaves for some place.</summary>
internal sealed record Condition(string Text, Place? Subject = null, States WhenTrue = default, States WhenFalse = default)
{
    public Condition Negated => new($"!({Text})", Subject, WhenFalse, WhenTrue);

    public Facts Given(Facts facts, bool value) =>
        Subject is null ? facts : facts.Narrowed(Subject, value ? WhenTrue : WhenFalse);
}

/// <summary>Writes tests, and the <c>bool</c> locals that keep their results.</summary>
internal sealed class Conditions(Draft draft)
{
    private Dice Dice => draft.Dice;

    /// <summary>One about numbers, which the compiler cannot foresee.</summary>
    public string Plain()
    {
        string number = Dice.OneOf(draft.Numbers);
        return Dice.OneOf($"{number} % 2 == 0", $"{number} > 1", $"{number} == {Dice.Below(4)}", $"{number} != {Dice.Below(4)}");
    }

    public Condition Any()
    {
        Condition first = Simple();
        return Dice.Below(16) switch
        {
            0 or 1 => first.Negated,
            2 => first with { Text = $"({first.Text}) {Dice.OneOf("== true", "!= false")}" },
            3 => first.Negated with { Text = $"({first.Text}) {Dice.OneOf("== false", "!= true")}" },
            4 => first with { Text = $"({first.Text} && {Simple().Text})", WhenFalse = first.WhenTrue | first.WhenFalse },
            5 => first with { Text = $"({first.Text} || {Simple().Text})", WhenTrue = first.WhenTrue | first.WhenFalse },
            6 => first with { Text = $"({Plain()} && {first.Text})", WhenFalse = first.WhenTrue | first.WhenFalse },
            7 when Dice.Percent(30) => new Condition($"({first.Text} ? {Simple().Text} : {Dice.OneOf("true", "false")})"),
            _ => first,
        };
    }

    public void Keep()
    {
        Condition value = Any();
        if (Dice.Percent(25) && Dice.Any(draft.Verdicts) is { } old)
        {
            draft.Write($"{old.Text} = {value.Text};", "reassigned result");
            draft.Verdicts.Add(value with { Text = old.Text });
            return;
        }

        string name = draft.Plan.NewName("b");
        draft.Write($"bool {name} = {value.Text};", "kept result", name);
        draft.Verdicts.Add(value with { Text = name });
    }

    private Condition Simple() => Dice.Below(10) switch
    {
        < 4 when Dice.Any(draft.Verdicts) is { } verdict => verdict,
        < 6 when new Calls(draft).Deciding() is { } call => call,
        < 8 when draft.Pick(Access.Pure) is { } place => Test(place),
        _ => new Condition(Plain()),
    };

    private Condition Test(Place place)
    {
        States tested = place.Family.Roll(Dice);
        return new Condition($"{place} is {place.Family.Spell(tested)}", place, tested, draft.Facts[place].States - tested);
    }
}
