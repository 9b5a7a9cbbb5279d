namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>Writes calls of the program's own functions and methods.</summary>
internal sealed class Calls(Draft draft)
{
    // Calls multiply, and the audit walks the heap at every step.
    private const int MostCost = 70;

    private Dice Dice => draft.Dice;

    private IEnumerable<Routine> Affordable =>
        draft.Plan.Routines.Where(routine => draft.Cost + (routine.Cost * draft.Around.Rounds) < MostCost);

    private string Number => Dice.Percent(75) ? draft.Number() : $"{Dice.Below(4)}";

    public void Any()
    {
        // A callee for an object that is at hand keeps the story on few objects.
        Place? place = draft.Pick(Access.Shared);
        IEnumerable<Routine> fitting = Affordable.Where(routine => routine.Formals[0].Family == place?.Family);
        if ((Dice.Any(fitting) ?? Dice.Any(Affordable)) is { } callee)
        {
            Write(callee, Number, callee.Construct);
        }
    }

    public void Recursive()
    {
        if (draft.Around.Rounds == 1 && draft.Cost < MostCost / 4)
        {
            Facts before = draft.Facts;
            draft.Add(Node.Block("if (k > 1)", draft.Block(() => Write(draft.Routine, "k - 2", "recursion"))));
            draft.Facts = draft.Facts.Join(before);
            draft.Cost += MostCost / 4;
        }
    }

    /// <summary>A call whose result decides a state, if some place is ready for one.</summary>
    public Condition? Deciding()
    {
        if (Dice.Any(Affordable.Where(routine => routine.Decides)) is not { Formals: [var receiver] } callee
            || draft.Pick(receiver.Access, place => IsReady(place, receiver)) is not { } subject)
        {
            return null;
        }

        return new Condition(Make(callee, [subject], Number), subject, receiver.Out, receiver.WhenFalse ?? receiver.Out);
    }

    /// <summary>Calls a routine on new objects, and probes one of them in a handler.</summary>
    public void Trial(Routine callee)
    {
        States? Hidden(Formal formal) => formal.Name == Routine.Receiver && Dice.Percent(70) ? callee.Overrider : null;

        Objects objects = new(draft);
        List<Place> arguments = [.. callee.Formals.Select(formal => objects.Declare(formal.Family, formal.In, Hidden(formal)))];
        new Handlers(draft).Watched(
            guarded: () => Statement(callee, arguments, "k", callee.Construct),
            handler: () => new Probes(draft).Every(Dice.OneOf(arguments)));
    }

    public void Write(Routine callee, string number, string construct)
    {
        List<Place> arguments = [];
        foreach (Formal formal in callee.Formals)
        {
            arguments.Add(Argument(formal, arguments));
        }

        if (arguments is not [var first, ..] || IsReady(first, callee.Formals[0]) || draft.IsCareless())
        {
            Statement(callee, arguments, number, construct);
            return;
        }

        States needed = callee.Formals[0].In;
        Facts otherwise = draft.Facts.Narrowed(first, draft.Facts[first].States - needed);
        draft.Facts = draft.Facts.Narrowed(first, needed);
        List<Node> call = draft.Block(() => Statement(callee, arguments, number, construct));
        draft.Add(Node.Block($"if ({first} is {first.Family.Spell(needed)})", call), "guarded call");
        draft.Facts = draft.Facts.Join(otherwise);
    }

    private bool IsReady(Place place, Formal formal) =>
        place.Family == formal.Family && draft.Facts[place].States.IsWithin(formal.In);

    private Place Argument(Formal formal, List<Place> earlier)
    {
        bool Suits(Place place)
        {
            bool canBeTested = earlier.Count == 0 && place.Family == formal.Family && draft.Facts[place].States.Overlaps(formal.In);
            bool isFree = !earlier.Exists(other => other.Root == place.Root) || Dice.Percent(30);
            bool isWeakened = formal.Passing is Passing.Consumed or Passing.Shared && draft.Facts[place].Access == Access.Full;
            return (canBeTested || IsReady(place, formal)) && isFree && !(isWeakened && place.IsOwed);
        }

        return draft.Pick(formal.Access, Suits) ?? new Objects(draft).Declare(formal.Family, formal.In);
    }

    private void Statement(Routine callee, List<Place> arguments, string number, string construct)
    {
        arguments.ForEach(draft.Mend);
        string call = Make(callee, arguments, number);
        if (callee.Result is var (family, states))
        {
            Place result = draft.Declare(new Place(draft.Plan.NewName("x"), family, family.All), new Fact(states, Access.Full));
            draft.Write($"var {result} = {call};", construct, result.Text);
        }
        else if (callee.Formals is [{ WhenFalse: { } otherwise } receiver, ..] && Dice.Percent(80))
        {
            string name = draft.Plan.NewName("b");
            draft.Write($"bool {name} = {call};", construct, name);
            draft.Verdicts.Add(new Condition(name, arguments[0], receiver.Out, otherwise));
        }
        else
        {
            draft.Write($"{call};", construct);
        }
    }

    private string Make(Routine callee, List<Place> arguments, string number)
    {
        Facts before = draft.Facts;
        draft.Facts = After(before, callee, arguments, formal => formal.Thrown);
        draft.MayThrow();
        draft.Facts = After(before, callee, arguments, formal => formal.AnyOutcome);
        draft.Cost += callee.Cost * draft.Around.Rounds;

        string target = callee.IsMethod ? $"{arguments[0]}.{callee.Name}" : callee.Name;
        IEnumerable<string> written = arguments.Skip(callee.IsMethod ? 1 : 0).Select(place => place.Text);
        return $"{target}({string.Join(", ", written.Append(number))})";
    }

    private static Facts After(Facts facts, Routine callee, List<Place> arguments, Func<Formal, States> outcome)
    {
        facts = facts.Demoted();
        foreach ((Place place, Formal formal) in arguments.Zip(callee.Formals))
        {
            facts = formal.Passing switch
            {
                Passing.Pure => facts,
                Passing.Consumed => facts.Changed(place, new Fact(place.Type, Access.Gone)),
                Passing.Shared => facts.Changed(place, new Fact(outcome(formal), Access.Shared)),
                _ => facts.Changed(place, outcome(formal)),
            };
        }

        return facts;
    }
}
