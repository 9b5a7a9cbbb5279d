namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>What the bodies of one program share.</summary>
/// <param name="isStrict">Otherwise the program keeps to the syntax of the first release.</param>
internal sealed class Plan(Dice dice, bool isStrict)
{
    private int _names;

    public Dice Dice => dice;

    public bool IsStrict => isStrict;

    /// <summary>The fields of each hold objects of those before it.</summary>
    public List<Family> Families { get; } = [];

    /// <summary>Those written so far. A body calls only these and itself.</summary>
    public List<Routine> Routines { get; } = [];

    /// <summary>Whether the program may have constructs that are checked when they run.</summary>
    public bool IsDynamic { get; } = dice.Percent(25);

    /// <summary>How often, in percent, a statement is written without what would make it safe.</summary>
    public int Carelessness { get; } = dice.OneOf(0, 5, 15);

    /// <summary>How often, in percent, a reference is <c>shared</c> or <c>pure</c>.</summary>
    public int Aliasing { get; } = dice.OneOf(0, 15, 45);

    public string NewName(string prefix) => $"{prefix}{++_names}";

    /// <summary>An expression for a new object in one of these states.</summary>
    public string New(Family family, States states, out State made)
    {
        made = dice.OneOf(family.In(states));
        return $"new {made.Name}({string.Join(", ", made.Fields.Select(Filling).Prepend($"{dice.Below(3)}"))})";
    }

    public string Filling(Field field) =>
        field.Type.Overlaps(States.Null) && dice.Percent(20) ? "null" : New(field.Family, field.Type, out _);
}
