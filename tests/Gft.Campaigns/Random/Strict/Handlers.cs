namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>Writes <c>try</c> and <c>using</c>.</summary>
internal sealed class Handlers(Draft draft)
{
    /// <summary>What a program prints if an exception gets past a <c>catch</c> that takes them all.</summary>
    public const string MissedMark = "MISSED";

    public static readonly string[] Thrown = ["TimeoutException", "FormatException"];

    private Dice Dice => draft.Dice;

    private Statements Statements => new(draft);

    public void Try()
    {
        Facts? outer = draft.Thrown;
        draft.Thrown = null;
        List<Node> parts = [Node.Block("try", draft.Block(Guarded), isEssential: true)];
        Facts after = draft.Facts;
        Facts arrival = draft.Thrown ?? after;
        bool hasFinally = Dice.Percent(30);
        int catches = hasFinally ? Dice.Below(2) : Dice.OneOf(1, 1, 1, 2);
        for (int i = 1; i <= catches; i++)
        {
            draft.Facts = arrival;
            parts.Add(Catch(takesAll: i == catches && Dice.Percent(70)));
            after = draft.Facts.Join(after);
        }

        draft.Facts = after;
        if (hasFinally)
        {
            draft.Facts = after.Join(draft.Thrown);
            Surroundings closed = draft.Around with { CanBreak = false, CanReturn = false };
            parts.Add(Node.Block("finally", draft.Block(() => Statements.Some(1, 2), closed), isEssential: true));
            draft.MayThrow();
        }

        draft.Thrown = outer?.Join(draft.Thrown) ?? draft.Thrown;
        draft.Add(Node.Group(parts), hasFinally ? "finally" : "catch");
    }

    public void Watched() => Watched(Guarded, new Probes(draft).Any);

    /// <summary>A <c>catch</c> of everything, inside another that tells if it did not run.</summary>
    public void Watched(Action guarded, Action handler)
    {
        string flag = draft.Plan.NewName("caught");
        draft.Write($"bool {flag} = false;", declares: flag);
        Facts? outer = draft.Thrown;
        draft.Thrown = null;
        Node attempt = Node.Block("try", draft.Block(guarded), isEssential: true);
        draft.Facts = draft.Facts.Join(draft.Thrown);
        List<Node> handling = [Essential($"{flag} = true;"), .. draft.Block(handler)];
        Node inner = Node.Group(attempt, Node.Block("catch (Exception)", handling, isEssential: true));

        // The first step makes the compiler keep the outer handler, whatever it believes of the rest.
        Node watched = Node.Block("try", [new Node("risk(false);"), inner], isEssential: true);
        Node report = Essential($"catch (Exception) {{ if (!{flag}) {{ print(\"{MissedMark}\"); }} throw; }}");
        draft.Thrown = outer;
        draft.Add(Node.Group(watched, report), "watched catch");
    }

    public void Using()
    {
        if (Dice.Any(draft.Plan.Families.Where(each => each.IsDisposable)) is not { } family)
        {
            return;
        }

        Place? existing = draft.Pick(Access.Shared, place => place.Family == family && place.Owner is null);
        if (existing is not null && Dice.Percent(40))
        {
            draft.Add(Node.Block($"using ({existing})", draft.Block(() => { Guarded(); draft.Mend(existing); })), "using");
            draft.Facts = draft.Facts.Demoted().Changed(existing, family.All);
            draft.MayThrow();
            return;
        }

        Place resource = new(draft.Plan.NewName("x"), family, family.All) { IsAssignable = false, IsOwed = true };
        string declaration = $"var {resource} = {draft.Plan.New(family, family.All, out State made)}";
        void Declare() => draft.Declare(resource, new Fact(made.Covered, Access.Full));

        if (Dice.Percent(40))
        {
            draft.Write($"using {declaration};", "using", resource.Text);
            Declare();
        }
        else
        {
            draft.Add(Node.Block($"using ({declaration})", draft.Block(() => { Declare(); Guarded(); })), "using");
        }
    }

    private static Node Essential(string line) => new(line) { IsEssential = true };

    private void Guarded()
    {
        Statements.Some(1, 2);
        if (Dice.Percent(70))
        {
            new Throwers(draft).Any();
            Statements.Some(0, 2);
        }
    }

    private Node Catch(bool takesAll)
    {
        string name = draft.Plan.NewName("e");
        string head = $"catch ({(takesAll ? "Exception" : Dice.OneOf(Thrown))} {name})";
        bool hasFilter = draft.Plan.IsStrict && Dice.Percent(20);
        if (hasFilter)
        {
            Condition filter = new Conditions(draft).Any();
            head += $" when ({filter.Text})";
            draft.Facts = filter.Given(draft.Facts, true);
        }

        List<Node> statements = draft.Block(() =>
        {
            if (Dice.Percent(50))
            {
                draft.Write($"print(\"{name}\");", hasFilter ? "when" : null);
            }

            new Probes(draft).Any();
            Statements.Some(0, 2);
            if (Dice.Percent(15))
            {
                draft.MayThrow();
                draft.Write("throw;", "rethrow");
            }
        });
        return Node.Block(head, statements, isEssential: true);
    }
}
