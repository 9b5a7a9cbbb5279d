namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>One body while it is written.</summary>
internal sealed class Draft(Plan plan, Routine routine)
{
    private List<Node> _block = [];

    public Plan Plan => plan;

    public Dice Dice => plan.Dice;

    public Routine Routine => routine;

    public Facts Facts { get; set; } = Facts.None;

    /// <summary>The join of the facts where the innermost <c>try</c>, or else the body, can throw.</summary>
    public Facts? Thrown { get; set; }

    /// <summary>The join of the facts at the jumps of the innermost loop.</summary>
    public Facts? Jumped { get; set; }

    /// <summary>The object variables in scope, parameters first.</summary>
    public List<Place> Variables { get; } = [];

    /// <summary>The <c>bool</c> locals in scope. They are kept after their objects change, which makes near misses.</summary>
    public List<Condition> Verdicts { get; } = [];

    public List<string> Numbers { get; } = ["k"];

    public Surroundings Around { get; private set; } = new();

    public int Cost { get; set; }

    /// <summary>The variables, and the fields that they are known to have.</summary>
    public List<Place> Places => [.. Variables.SelectMany(variable => FieldsWithin(variable).Prepend(variable))];

    public bool IsCareless() => Dice.Percent(plan.Carelessness);

    /// <summary>A place with at least this access. Fields are preferred, since fewer of them are in reach.</summary>
    public Place? Pick(Access access, Func<Place, bool>? suits = null)
    {
        Access least = IsCareless() ? Access.Gone : access;
        List<Place> places = Places.FindAll(place => Facts[place].Access <= least && suits?.Invoke(place) != false);
        return Dice.Any(places.Concat(places.Where(place => place.Owner is not null)));
    }

    public IEnumerable<Place> FieldsOf(Place owner) =>
        from state in owner.Family.States
        where Facts[owner].Access != Access.Gone && Facts[owner].States.IsWithin(state.Covered)
        from field in state.OwnFields
        select new Place($"{owner}.{field.Name}", field.Family, field.Type, owner) { IsSharedField = field.IsShared };

    public void Write(string line, string? construct = null, string? declares = null) =>
        Add(new Node(line) { Declares = declares }, construct);

    public void Add(Node node, string? construct = null)
    {
        node.Construct = construct;
        _block.Add(node);
        Cost += Around.Rounds;
    }

    public Place Declare(Place variable, Fact fact)
    {
        Variables.Add(variable);
        Facts = Facts.Changed(variable, fact);
        return variable;
    }

    public void MayThrow() => Thrown = Facts.Demoted().Join(Thrown);

    /// <summary>An operand with the value of a number in scope. Some throw, while the other operands are on their way.</summary>
    public string Number()
    {
        string number = Dice.OneOf(Numbers);
        if (Dice.Percent(85))
        {
            return number;
        }

        MayThrow();
        return Dice.Percent(60) ? $"unless({number}, {Dice.Below(4)})" : $"{number} + 0 / ({number} - {Dice.Below(4)})";
    }

    /// <summary>Gives what <paramref name="fill"/> writes, as a scope of its own.</summary>
    public List<Node> Block(Action fill, Surroundings? around = null)
    {
        (List<Node> outer, Surroundings before) = (_block, Around);
        (int variables, int verdicts, int numbers) = (Variables.Count, Verdicts.Count, Numbers.Count);
        (_block, Around) = ([], (around ?? Around) with { Depth = Around.Depth + 1 });
        fill();
        Variables[variables..].ForEach(Mend);

        List<Node> written = _block;
        (_block, Around) = (outer, before);
        Variables.RemoveRange(variables, Variables.Count - variables);
        Verdicts.RemoveRange(verdicts, Verdicts.Count - verdicts);
        Numbers.RemoveRange(numbers, Numbers.Count - numbers);
        return written;
    }

    /// <summary>Makes an owner whole, by assigning each field that does not fit.</summary>
    public void Mend(Place owner)
    {
        foreach (Place field in FieldsOf(owner).ToList())
        {
            Mend(field);
            Fact fact = Facts[field];
            bool fits = field.IsSharedField || (fact.Access == Access.Full && fact.States.IsWithin(field.Type));
            if (!fits && Facts[owner].Access == Access.Full && !IsCareless())
            {
                Write($"{field} = {plan.New(field.Family, field.Type, out _)};", "refill");
                Facts = Facts.Changed(field, new Fact(field.Type, Access.Full));
            }
        }
    }

    private IEnumerable<Place> FieldsWithin(Place owner) =>
        FieldsOf(owner).SelectMany(field => FieldsWithin(field).Prepend(field));
}

/// <summary>The statements around the one that is being written.</summary>
internal sealed record Surroundings
{
    public int Depth { get; init; }

    /// <summary>How often the loops around it run it.</summary>
    public int Rounds { get; init; } = 1;

    public bool CanBreak { get; init; }

    public bool CanReturn { get; init; } = true;
}
