namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>Writes the statements that branch, loop and jump, and those that lend a permission to a block.</summary>
internal sealed class Branches(Draft draft)
{
    private Dice Dice => draft.Dice;

    private Statements Statements => new(draft);

    public void If()
    {
        Condition test = new Conditions(draft).Any();
        Facts before = draft.Facts;
        List<Node> parts = [Node.Block($"if ({test.Text})", Arm(test.Given(before, true)), isEssential: true)];
        Facts after = draft.Facts;
        draft.Facts = test.Given(before, false);
        if (Dice.Percent(45))
        {
            parts.Add(Node.Block("else", Arm(draft.Facts)));
        }

        draft.Facts = draft.Facts.Join(after);
        draft.Add(Node.Group(parts), "if");
    }

    public void Loop()
    {
        // The second round may start from other states, which the first must allow for.
        if (Dice.Percent(50) && draft.Pick(Access.Shared, place => place.Owner is null) is { } changing)
        {
            draft.Facts = draft.Facts.Join(draft.Facts.Changed(changing, changing.Family.All));
        }

        string counter = draft.Plan.NewName("i");
        Condition? test = Dice.Percent(30) ? new Conditions(draft).Any() : null;
        (Facts head, Facts? outer) = (draft.Facts, draft.Jumped);
        draft.Facts = test?.Given(head, true) ?? head;
        draft.Jumped = null;
        Surroundings inside = draft.Around with { CanBreak = true, Rounds = draft.Around.Rounds * 2 };
        List<Node> round = draft.Block(() => { draft.Numbers.Add(counter); Statements.Some(1, 3); }, inside);

        string more = test is null ? "" : $" && {test.Text}";
        draft.Add(Node.Block($"for (int {counter} = 0; {counter} < 2{more}; {counter}++)", round), "loop");
        draft.Facts = draft.Facts.Join(head).Join(draft.Jumped);
        draft.Jumped = outer;
    }

    public void Jump()
    {
        bool breaks = draft.Around.CanBreak && Dice.Percent(75);
        if (!breaks && !draft.Around.CanReturn)
        {
            return;
        }

        Condition test = new Conditions(draft).Any();
        Facts before = draft.Facts;
        draft.Facts = test.Given(before, true);
        List<Node> jump = draft.Block(() =>
        {
            if (breaks)
            {
                draft.Jumped = draft.Facts.Join(draft.Jumped);
                draft.Write(Dice.OneOf("break;", "continue;"));
            }
            else
            {
                Statements.Return();
            }
        });
        draft.Add(Node.Block($"if ({test.Text})", jump), breaks ? "break or continue" : "early return");
        draft.Facts = test.Given(before, false);
    }

    /// <summary>An <c>is</c> or a <c>match</c> that names what it matched.</summary>
    public void Pattern()
    {
        if (draft.Pick(Access.Shared) is not { } subject)
        {
            return;
        }

        draft.Mend(subject);
        Facts before = draft.Facts;
        Family family = subject.Family;
        States possible = before[subject].States;
        string construct = subject.Owner is null ? "pattern name" : "pattern name of a field";
        if (Dice.Percent(60))
        {
            States tested = Dice.OneOf(family.In(possible)).Covered | (Dice.Percent(20) ? family.Roll(Dice) : States.None);
            List<Node> arm = Named(subject, tested, out string name);
            draft.Add(Node.Block($"if ({subject} is {family.Spell(tested)} {name})", arm), construct);
            draft.Facts = draft.Facts.Join(before.Narrowed(subject, possible - tested));
            return;
        }

        List<Node> arms = [];
        Facts after = before;
        foreach (State state in family.Highest(possible).Take(2))
        {
            draft.Facts = before;
            List<Node> arm = Named(subject, state.Covered, out string name);
            arms.Add(Node.Block($"{state.Name} {name} =>", arm));
            after = draft.Facts.Join(after);
            possible -= state.Covered;
        }

        draft.Facts = after;
        draft.Add(Node.Block($"match ({subject})", possible.IsEmpty ? arms : [.. arms, new Node("_ => { }")]), construct);
    }

    public void Hold()
    {
        bool CanBeHeld(Place place) => place.Owner is null && !draft.Facts[place].States.Overlaps(States.Null);

        if (draft.Pick(Access.Shared, CanBeHeld) is not { } held)
        {
            return;
        }

        draft.Mend(held);
        Fact fact = draft.Facts[held];
        Access access = Dice.OneOf(fact.Access, Access.Pure, held.IsOwed ? fact.Access : Access.Shared);
        string permission = $"{access.ToString().ToLowerInvariant()}({held.Family.Name})";
        string head = $"hold[{held} : {permission} {held.Family.Spell(held.Family.Closed(fact.States))}]";
        Access left = access == Access.Pure ? fact.Access : Access.Shared;
        draft.Facts = draft.Facts.Changed(held, fact with { Access = access == Access.Full ? Access.Pure : left });
        draft.Add(Node.Block(head, draft.Block(() => { Statements.Some(1, 3); draft.Mend(held); })), "hold");
        draft.Facts = draft.Facts.Changed(held, access == Access.Full ? fact : draft.Facts[held]);
    }

    /// <summary>Lends each element of a new array or list.</summary>
    public void Foreach()
    {
        Family family = Dice.OneOf(draft.Plan.Families);
        States type = family.Roll(Dice);
        string name = draft.Plan.NewName("all");
        string first = new Objects(draft).Value(family, type, null);
        draft.Write($"{family.Spell(type)}[] {name} = [{first}, {draft.Plan.New(family, type, out _)}];", declares: name);

        Place element = new(draft.Plan.NewName("x"), family, type) { IsAssignable = false, IsOwed = true };
        (Facts before, Facts? outer) = (draft.Facts, draft.Jumped);
        Surroundings inside = draft.Around with { CanBreak = true, Rounds = draft.Around.Rounds * 2 };
        void Round()
        {
            draft.Declare(element, new Fact(type, Access.Full));
            Statements.Some(1, 3);
            Statements.Finish(element, type);
        }

        draft.Add(Node.Block($"foreach ({family.Spell(type)} {element} in {name})", draft.Block(Round, inside)), "foreach");
        draft.Facts = draft.Facts.Join(before).Join(draft.Jumped);
        draft.Jumped = outer;
    }

    private List<Node> Arm(Facts start)
    {
        draft.Facts = start;
        return draft.Block(() =>
        {
            new Probes(draft).Any();
            Statements.Some(1, 2);
        });
    }

    private List<Node> Named(Place subject, States tested, out string name)
    {
        name = draft.Plan.NewName("x");
        Place named = new(name, subject.Family, tested) { IsAssignable = false, IsOwed = subject.Owner is null };
        Fact fact = draft.Facts.Narrowed(subject, tested)[subject];
        draft.Facts = draft.Facts.Changed(subject, fact with { Access = subject.Owner is null ? Access.Pure : Access.Gone });
        List<Node> arm = draft.Block(() =>
        {
            draft.Declare(named, fact with { States = fact.States.IsWithin(tested) ? fact.States : tested });
            Statements.Some(1, 3);
        });

        // Unless the field has been assigned meanwhile, it gets the object back.
        bool isBack = draft.Facts[subject].Access != Access.Full;
        draft.Facts = isBack ? draft.Facts.Changed(subject, draft.Facts[named]) : draft.Facts;
        return arm;
    }
}
