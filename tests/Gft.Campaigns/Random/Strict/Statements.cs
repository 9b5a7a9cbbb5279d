namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>Chooses what to write next.</summary>
internal sealed class Statements(Draft draft)
{
    private const int MostDepth = 4;

    // Each kind is listed once for each share that it gets.
    private static readonly Action<Draft>[] Simple =
    [
        .. Times(8, draft => new Calls(draft).Any()),
        .. Times(1, draft => new Objects(draft).Declare()),
        .. Times(3, draft => new Objects(draft).Alias()),
        .. Times(6, draft => new Objects(draft).Change()),
        .. Times(2, draft => new Objects(draft).Take()),
        .. Times(2, draft => new Objects(draft).Assign()),
        .. Times(1, draft => new Objects(draft).Capture()),
        .. Times(2, draft => new Objects(draft).Show()),
        .. Times(3, draft => new Probes(draft).Any()),
        .. Times(3, draft => new Conditions(draft).Keep()),
        .. Times(4, draft => new Throwers(draft).Any()),
        .. Times(1, draft => new Throwers(draft).ThroughFunction()),
        .. Times(3, draft => new Throwers(draft).Check()),
        .. Times(2, draft => new Branches(draft).Jump()),
    ];

    private static readonly Action<Draft>[] Compound =
    [
        .. Times(8, draft => new Handlers(draft).Try()),
        .. Times(1, draft => new Handlers(draft).Watched()),
        .. Times(3, draft => new Handlers(draft).Using()),
        .. Times(4, draft => new Branches(draft).If()),
        .. Times(3, draft => new Branches(draft).Loop()),
        .. Times(4, draft => new Branches(draft).Pattern()),
        .. Times(1, draft => new Branches(draft).Hold()),
        .. Times(1, draft => new Branches(draft).Foreach()),
    ];

    /// <summary>How often, in percent, a statement at the top of the body has others inside it.</summary>
    private int Nesting => draft.Routine.Formals.Count == 0 ? 55 : 25;

    public void Some(int least, int most)
    {
        for (int left = draft.Dice.Between(least, most); left > 0; left--)
        {
            bool nests = draft.Around.Depth < MostDepth && draft.Dice.Percent(Nesting / draft.Around.Depth);
            draft.Dice.OneOf(nests ? Compound : Simple)(draft);
        }
    }

    /// <summary>Leaves each parameter as the signature promises, and returns.</summary>
    public void Return()
    {
        Routine routine = draft.Routine;
        bool verdict = draft.Dice.Percent(50);
        string value = routine.Decides ? $" {(verdict ? "true" : "false")}" : "";
        if (routine.Result is var (family, states))
        {
            value = $" {new Objects(draft).Value(family, states, null)}";
        }

        foreach ((Formal formal, Place parameter) in routine.Formals.Zip(draft.Variables.ToList()))
        {
            Finish(parameter, verdict ? formal.Out : formal.WhenFalse ?? formal.Out);
        }

        draft.Variables.ForEach(draft.Mend);
        draft.Add(new Node($"return{value};") { IsEssential = value.Length > 0 });
    }

    /// <summary>Makes an object whole, and puts it in one of these states.</summary>
    public void Finish(Place place, States states)
    {
        Fact fact = draft.Facts[place];
        if (fact.Access <= Access.Shared && !fact.States.IsWithin(states))
        {
            new Objects(draft).Change(place, states);
        }

        draft.Mend(place);
    }

    private static IEnumerable<Action<Draft>> Times(int share, Action<Draft> write) => Enumerable.Repeat(write, share);
}
