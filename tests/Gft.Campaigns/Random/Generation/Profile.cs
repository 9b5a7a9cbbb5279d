using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

public enum Dynamism
{
    /// <summary>No construct that is checked when it runs.</summary>
    None,

    /// <summary>A few checks, so that the optimiser has counts to erase and moves to coalesce.</summary>
    Few,
    Many,
}

[Flags]
public enum Features
{
    None = 0,
    Nullable = 1 << 0,
    Arrays = 1 << 1,
    FixedClasses = 1 << 2,
    Initialisers = 1 << 3,
    Clone = 1 << 4,
    Closures = 1 << 5,
    Generics = 1 << 6,
    Relationships = 1 << 7,
    AcrossHierarchies = 1 << 8,
    Overrides = 1 << 9,
    NearMisses = 1 << 10,
    Lending = 1 << 11,
    Borrowed = 1 << 12,
    Stable = 1 << 13,
    Outcomes = 1 << 14,
    Exceptions = 1 << 15,
    Once = 1 << 16,
    Callbacks = 1 << 17,
    Collections = 1 << 18,
    Files = 1 << 19,
    Shadowing = 1 << 20,
    Handovers = 1 << 21,
}

/// <summary>What one program may use. Each takes a random part of the language, and so uses that part densely.</summary>
public sealed record Profile(Rules Rules, Dynamism Dynamism, Features Features, bool Debug)
{
    private const Features PracticalOnly = Features.Lending | Features.Borrowed | Features.Stable | Features.Outcomes
        | Features.Exceptions | Features.Once | Features.Collections | Features.Handovers;

    public bool IsPractical => Rules == Rules.Practical;

    public bool IsDynamic => Dynamism != Dynamism.None;

    public bool Has(Features features) => (Features & features) == features;

    internal static Profile Roll(Dice dice)
    {
        Rules rules = dice.Percent(84) ? Rules.Practical : dice.Percent(65) ? Rules.Gft : Rules.Ft;
        Dynamism dynamism = rules == Rules.Ft || dice.Percent(20) ? Dynamism.None : dice.Percent(45) ? Dynamism.Few : Dynamism.Many;
        Features features = dynamism != Dynamism.None && dice.Percent(85) ? Features.Exceptions : Features.None;
        foreach (Features feature in Enum.GetValues<Features>())
        {
            int chance = feature switch
            {
                Features.Lending or Features.Nullable or Features.Overrides => 60,
                Features.Relationships or Features.Generics or Features.Initialisers => 18,
                Features.Collections or Features.Files or Features.Handovers => 18,
                _ => 33,
            };
            features |= dice.Percent(chance) ? feature : Features.None;
        }

        return new Profile(rules, dynamism, rules == Rules.Practical ? features : features & ~PracticalOnly, Debug: dice.Percent(4));
    }
}
