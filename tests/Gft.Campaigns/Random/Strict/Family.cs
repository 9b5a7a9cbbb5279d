namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>Some states of one hierarchy, a bit for each.</summary>
internal readonly record struct States(int Bits)
{
    public static States None => default;

    /// <summary>Null is treated as one more state.</summary>
    public static States Null => new(1 << 8);

    public bool IsEmpty => Bits == 0;

    public static States operator |(States a, States b) => new(a.Bits | b.Bits);

    public static States operator &(States a, States b) => new(a.Bits & b.Bits);

    public static States operator -(States a, States b) => new(a.Bits & ~b.Bits);

    public bool IsWithin(States other) => (this - other).IsEmpty;

    public bool Overlaps(States other) => !(this & other).IsEmpty;
}

/// <param name="IsShared">Otherwise it is <c>full</c>.</param>
internal sealed record Field(string Name, Family Family, States Type, bool IsShared = false)
{
    public string Spell() => $"{(IsShared ? "shared " : "")}{Family.Spell(Type)} {Name};";
}

internal sealed class State(string name, int index, State? parent)
{
    public string Name => name;

    public State? Parent => parent;

    public bool IsTransient { get; init; }

    public States Own { get; } = new(1 << index);

    /// <summary>What the state's name allows as a type: itself and its substates.</summary>
    public States Covered { get; set; } = new(1 << index);

    public List<Field> OwnFields { get; } = [];

    public IEnumerable<Field> Fields => parent?.Fields.Concat(OwnFields) ?? OwnFields;

    public List<Node> Members { get; } = [];
}

/// <summary>One hierarchy. Its root is abstract, and has the field <c>n</c>.</summary>
/// <param name="hasSets">Without them, several states can be written only as the root.</param>
internal sealed class Family(string name, bool hasSets)
{
    public string Name => name;

    public List<State> States { get; } = [];

    /// <summary>The methods of the root.</summary>
    public List<Node> Members { get; } = [];

    public bool IsDisposable { get; set; }

    public States All => new((1 << States.Count) - 1);

    public List<State> In(States set) => States.FindAll(state => state.Own.Overlaps(set));

    /// <summary>The least set around this one that can be written as a type.</summary>
    public States Closed(States set) =>
        In(set).Aggregate(hasSets || Highest(set).Count < 2 ? set : set | All, (found, state) => found | state.Covered);

    /// <summary>The states of a set that are below no other of it.</summary>
    public List<State> Highest(States set) => In(set).FindAll(state => state.Parent?.Own.Overlaps(set) != true);

    public string Spell(States set)
    {
        string states = All.IsWithin(Closed(set)) ? name : string.Join(" | ", Highest(set).Select(state => state.Name));
        return set.Overlaps(Strict.States.Null) ? $"{states}?" : states;
    }

    /// <summary>A type: mostly one state, sometimes two, and sometimes the root.</summary>
    public States Roll(Dice dice) => dice.Below(10) switch
    {
        < 5 => dice.OneOf(States).Covered,
        < 8 => Closed(dice.OneOf(States).Own | dice.OneOf(States).Own),
        _ => All,
    };
}
