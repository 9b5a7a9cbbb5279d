namespace Gft.Campaigns.RandomPrograms.Strict;

internal enum Passing
{
    Full,
    Shared,
    BorrowedShared,
    BorrowedFull,
    Pure,
    Consumed,
}

/// <summary>A receiver, or a parameter that takes an object.</summary>
internal sealed record Formal(string Name, Family Family, Passing Passing, States In, States Out)
{
    /// <summary>What an exception leaves, whether that is written or not.</summary>
    public States Thrown { get; init; } = Family.All;

    public bool WritesThrown { get; init; }

    /// <summary>For a receiver whose state the result decides; <see cref="Out"/> is then for <c>true</c>.</summary>
    public States? WhenFalse { get; init; }

    public States AnyOutcome => Out | (WhenFalse ?? States.None);

    public Access Access => Passing switch
    {
        Passing.Shared or Passing.BorrowedShared => Access.Shared,
        Passing.Pure => Access.Pure,
        _ => Access.Full,
    };

    public string Spell()
    {
        string permission = Access == Access.Full ? "" : $"{Access.ToString().ToLowerInvariant()}({Family.Name}) ";
        string Type(States states) => permission + Family.Spell(states);

        string mark = Passing is Passing.BorrowedFull or Passing.BorrowedShared ? "borrowed " : "";
        string outcome = WhenFalse is { } otherwise ? $"true: {Type(Out)}, false: {Type(otherwise)}" : Type(Out);
        string thrown = WritesThrown ? $", throw: {Type(Thrown)}" : "";
        return $"{mark}{Type(In)} >> {(Passing == Passing.Consumed ? "none" : outcome)}{thrown}";
    }
}

/// <summary>A function or a method, as its callers see it. Its last parameter is <c>int k</c>, which picks a path.</summary>
internal sealed record Routine(string Name, IReadOnlyList<Formal> Formals, string Construct)
{
    public const string Receiver = "this";

    public bool IsMethod => Formals is [{ Name: Receiver }, ..];

    public bool Decides => Formals is [{ WhenFalse: not null }, ..];

    /// <summary>The type of the object that it returns, if it does.</summary>
    public (Family Family, States States)? Result { get; init; }

    /// <summary>The states that have an override of it.</summary>
    public States? Overrider { get; init; }

    /// <summary>About how many statements a call runs.</summary>
    public int Cost { get; init; }

    /// <param name="writesReceiver">Otherwise it is inferred or inherited.</param>
    public string Spell(bool writesReceiver)
    {
        IEnumerable<string> parameters = Formals.Skip(IsMethod ? 1 : 0).Select(formal => $"{formal.Spell()} {formal.Name}");
        string plain = Decides ? "bool" : "void";
        string result = Result is var (family, states) ? family.Spell(states) : plain;
        string receiver = IsMethod && writesReceiver ? $" [{Formals[0].Spell()}]" : "";
        return $"{result} {Name}({string.Join(", ", parameters.Append("int k"))}){receiver}";
    }
}
