namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>Writes functions and methods.</summary>
internal sealed class Routines(Plan plan)
{
    public List<Node> Functions { get; } = [];

    private Dice Dice => plan.Dice;

    public void Any(Family family)
    {
        List<State> tops = family.Highest(family.All);
        string name = plan.NewName("m");
        plan.Routines.Add(Dice.Below(10) switch
        {
            < 3 => Method(family, Dice.OneOf(family.States), name),
            < 5 => InSeveral(family, tops.Skip(Dice.Below(tops.Count - 1)).Take(2), name),
            < 7 => Overridden(family, name),
            _ => Function(family, name),
        });
    }

    public void Dispose(Family family)
    {
        foreach (State state in family.Highest(family.All).Where((_, i) => i == 0 || Dice.Percent(40)))
        {
            State next = Dice.OneOf(family.States);
            string change = plan.New(family, next.Own, out _)["new ".Length..];
            string body = $"print(\"dispose\"); this <- {change};{(Dice.Percent(25) ? " risk(n == 1);" : "")}";
            state.Members.Add(new Node($"void dispose() [{state.Name} >> {next.Name}] {{ {body} }}"));
        }

        family.IsDisposable = true;
    }

    /// <summary>A function that takes no objects, so that the top level can call it with each value of <c>k</c>.</summary>
    public Routine Scenario()
    {
        Routine routine = new(plan.NewName("run"), [], "scenario");
        Draft draft = new(plan, routine);
        List<Node> body = draft.Block(() =>
        {
            Family outermost = plan.Families[^1];
            if (Dice.Percent(50))
            {
                Routine? overridden = Dice.Any(plan.Routines.Where(each => each.Overrider is not null));
                new Calls(draft).Trial(overridden ?? Dice.OneOf(plan.Routines));
            }

            if (!draft.Variables.Exists(variable => variable.Family == outermost))
            {
                new Objects(draft).Declare(outermost, outermost.All);
            }

            if (Dice.Percent(plan.Aliasing / 2))
            {
                Family family = Dice.OneOf(plan.Families);
                new Objects(draft).Alias(new Objects(draft).Declare(family, family.All), changesBehind: true);
            }

            new Statements(draft).Some(2, 4);
            new Probes(draft).Any();
            draft.Variables.ForEach(variable => draft.Write($"print({variable});"));
        });
        Functions.Add(Declaration(routine, body, writesReceiver: false));
        return routine;
    }

    private static Node Declaration(Routine routine, List<Node> body, bool writesReceiver) =>
        new($"{routine.Spell(writesReceiver)} {{", body, "}") { Declares = routine.IsMethod ? null : routine.Name };

    private Formal Formal(string name, Family family, States incoming)
    {
        Passing aliased = Dice.OneOf(Passing.Shared, Passing.BorrowedShared, Passing.BorrowedShared, Passing.Pure);
        Passing owned = Dice.Percent(80) ? Passing.Full : Dice.OneOf(Passing.BorrowedFull, Passing.Consumed);
        Passing passing = Dice.Percent(plan.Aliasing) ? aliased : owned;
        States outgoing = passing == Passing.Pure ? family.All : family.Roll(Dice);
        bool canPromise = plan.IsStrict && passing is not (Passing.Pure or Passing.Consumed);
        return new Formal(name, family, passing, incoming, outgoing) { WritesThrown = canPromise && Dice.Percent(30) };
    }

    private Formal Parameter(Family family) => Formal(plan.NewName("p"), family, family.Roll(Dice));

    private Formal Receiver(Family family, States incoming)
    {
        Formal receiver = Formal(Routine.Receiver, family, incoming);
        bool decides = receiver.Passing is not (Passing.Pure or Passing.Consumed) && Dice.Percent(35);
        return decides ? receiver with { WhenFalse = family.Roll(Dice) } : receiver;
    }

    private Routine Method(Family family, State state, string name)
    {
        bool isInferred = Dice.Percent(25);
        Formal receiver = isInferred
            ? new Formal(Routine.Receiver, family, Passing.Full, state.Covered, family.All)
            : Receiver(family, state.Covered);
        List<Formal> others = Dice.Percent(25) ? [Parameter(Dice.OneOf(plan.Families))] : [];
        return Write(new Routine(name, [receiver, .. others], "call of a method"), state.Members, writesReceiver: !isInferred);
    }

    private Routine Function(Family family, string name)
    {
        List<Formal> formals = [Parameter(family)];
        if (Dice.Percent(35))
        {
            formals.Add(Parameter(Dice.OneOf(plan.Families)));
        }

        Family returned = Dice.OneOf(plan.Families);
        Routine routine = new(name, formals, "call of a function")
        {
            Result = Dice.Percent(20) ? (returned, returned.Roll(Dice)) : null,
        };
        return Write(routine, Functions, writesReceiver: false);
    }

    // Unrelated methods of one name, which a set of their states can call.
    private Routine InSeveral(Family family, IEnumerable<State> states, string name)
    {
        Formal model = Receiver(family, States.None);
        Formal joined = model with { Out = States.None, Thrown = States.None };
        int cost = 0;
        foreach (State state in states)
        {
            States outgoing = model.Passing == Passing.Pure ? family.All : family.Roll(Dice);
            Formal receiver = model with { In = state.Covered, Out = outgoing };
            Routine own = Write(new Routine(name, [receiver], ""), state.Members, writesReceiver: true);
            joined = joined with
            {
                In = joined.In | state.Covered,
                Out = joined.Out | outgoing,
                Thrown = joined.Thrown | own.Formals[0].Thrown,
            };
            cost = Math.Max(cost, own.Cost);
        }

        return new Routine(name, [joined], "call that several states have") { Cost = cost };
    }

    private Routine Overridden(Family family, string name)
    {
        bool isInferred = Dice.Percent(25);
        Formal receiver = isInferred
            ? new Formal(Routine.Receiver, family, Passing.Full, family.All, family.All)
            : Receiver(family, family.All);
        List<Formal> others = Dice.Percent(40) ? [Parameter(Dice.OneOf(plan.Families))] : [];
        Routine declared = new(name, [receiver, .. others], "overridden call");
        declared = Write(declared, family.Members, writesReceiver: !isInferred);

        State state = Dice.OneOf(family.States);
        Formal own = declared.Formals[0] with { In = state.Covered };
        Routine overriding = declared with { Formals = [own, .. declared.Formals.Skip(1)] };
        overriding = Write(overriding, state.Members, writesReceiver: !isInferred && Dice.Percent(50), isOverride: true);

        IEnumerable<Formal> joined = declared.Formals.Zip(overriding.Formals, (a, b) => a with { Thrown = a.Thrown | b.Thrown });
        return declared with { Formals = [.. joined], Overrider = state.Covered, Cost = Math.Max(declared.Cost, overriding.Cost) };
    }

    /// <summary>Writes a body, and gives the routine with the <c>throw:</c> outcomes that it turned out to have.</summary>
    /// <param name="isOverride">Its written outcomes are inherited, so it is the body that must fit.</param>
    private Routine Write(Routine routine, List<Node> members, bool writesReceiver, bool isOverride = false)
    {
        Draft draft = new(plan, routine);
        foreach (Formal formal in routine.Formals)
        {
            Place parameter = new(formal.Name, formal.Family, formal.Family.All)
            {
                IsAssignable = false,
                IsOwed = formal.Passing != Passing.Consumed,
            };
            draft.Declare(parameter, new Fact(formal.In, formal.Access));
        }

        List<Node> body = draft.Block(() => Fill(draft, mustThrow: isOverride));
        Formal WithThrown(Formal formal, Place parameter)
        {
            States thrown = formal.Family.Closed(draft.Thrown?[parameter].States ?? formal.In);
            thrown = formal.WritesThrown && draft.IsCareless() ? formal.Family.Roll(Dice) : thrown;
            return isOverride && formal.WritesThrown ? formal : formal with { Thrown = thrown };
        }

        routine = routine with { Formals = [.. routine.Formals.Zip(draft.Variables, WithThrown)], Cost = draft.Cost };
        members.Add(Declaration(routine, body, writesReceiver));
        return routine;
    }

    private void Fill(Draft draft, bool mustThrow)
    {
        Statements statements = new(draft);
        if (Dice.Percent(40))
        {
            new Objects(draft).Change();
        }

        statements.Some(0, 2);
        if (Dice.Percent(12))
        {
            new Calls(draft).Recursive();
        }

        if (mustThrow || Dice.Percent(50))
        {
            new Throwers(draft).Any();
        }

        if (draft.Routine.Decides)
        {
            new Branches(draft).Jump();
        }

        statements.Return();
    }
}
