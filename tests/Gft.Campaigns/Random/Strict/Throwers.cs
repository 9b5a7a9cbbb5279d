namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>Writes a step of each kind that can throw. Each does so for some values of <c>k</c>.</summary>
internal sealed class Throwers(Draft draft)
{
    /// <summary>The kinds of statement that put a line in the list of casts.</summary>
    public static readonly string[] Checked = ["failed cast", "checked assert", "call through Dyn", "alias through Dyn"];

    private Dice Dice => draft.Dice;

    private string When => new Conditions(draft).Plain();

    public void Any()
    {
        draft.MayThrow();
        string name = draft.Plan.NewName("w");
        string number = Dice.OneOf(draft.Numbers);
        (string line, string construct) = Dice.Below(9) switch
        {
            0 => ($"int {name} = 6 {Dice.OneOf("/", "%")} ({number} - {Dice.Below(4)});", "division"),
            1 => ($"int[] {name} = [1, 2]; {name}[{number}] {Dice.OneOf("=", "+=")} 1;", "array index"),
            2 => ($"int {name} = int.Parse({When} ? \"x\" : \"1\");", "call of .NET"),
            3 => ($"string {name} = \"a\".Substring({number});", "call of .NET"),
            4 => ($"var {name} = () => {{ risk({When}); }}; {name}();", "function value"),
            5 or 6 => ($"risk({When});", "call that throws"),
            _ => ($"if ({When}) {{ throw new {Dice.OneOf(Handlers.Thrown)}(); }}", "throw"),
        };
        draft.Write(line, construct);
    }

    /// <summary>Hands an object to a function value, which changes it and may then throw.</summary>
    public void ThroughFunction()
    {
        if (draft.Pick(Access.Shared, place => !draft.Facts[place].States.Overlaps(States.Null)) is not { } place)
        {
            return;
        }

        draft.Mend(place);
        Family family = place.Family;
        Passing passing = draft.Facts[place].Access == Access.Full ? Passing.BorrowedFull : Passing.BorrowedShared;
        (string name, string parameter) = (draft.Plan.NewName("w"), draft.Plan.NewName("p"));
        Formal formal = new(parameter, family, Dice.Percent(20) ? Passing.Full : passing, family.All, family.All);
        string change = draft.Plan.New(family, family.All, out _)["new ".Length..];
        string lambda = $"{parameter} => {{ {parameter} <- {change}; risk({When}); }}";
        draft.Write($"({formal.Spell()}) -> void {name} = {lambda}; {name}({place});", "object given to a function value");
        draft.Facts = draft.Facts.Demoted().Changed(place, family.All);
        draft.MayThrow();
    }

    public void Check()
    {
        if (!draft.Plan.IsDynamic || draft.Pick(Access.Gone, place => place.Owner is null) is not { } place)
        {
            return;
        }

        draft.MayThrow();
        Family family = place.Family;
        string name = draft.Plan.NewName("d");
        switch (Dice.Below(5))
        {
            case 0:
                draft.Write($"Dyn {name} = 1; if ({When}) {{ {name} = \"s\"; }} {name} = (int){name};", Checked[0]);
                break;
            case 1 or 2:
                States states = family.Roll(Dice);
                draft.Write($"assert<{family.Spell(states)}>({place});", Checked[1]);
                draft.Facts = draft.Facts.Changed(place, new Fact(states, Access.Full));
                break;
            case 3 when Dice.Any(draft.Plan.Routines.Where(routine => routine is { IsMethod: true, Formals.Count: 1 })) is { } method:
                draft.Write($"Dyn {name} = {place}; {name}.{method.Name}(k);", Checked[2]);
                draft.Facts = draft.Facts.Demoted();
                break;
            default:
                Place alias = new(draft.Plan.NewName("x"), family, family.All) { IsAssignable = false };
                draft.Write($"Dyn {name} = {place}; shared({family.Name}) {family.Name} {alias} = {name};", Checked[3], alias.Text);
                draft.Declare(alias, new Fact(family.All, Access.Shared));
                break;
        }
    }
}
