namespace Gft.Campaigns.Differential.Generation;

/// <summary>Writes the case for a seed. It follows C#'s rules only roughly, and leaves the rest to the C# compiler.</summary>
public static class CaseGenerator
{
    private static readonly Topic[] All =
    [
        new("operator", 14, draft => new NumberCases(draft).Operator()),
        new("cast", 6, draft => new NumberCases(draft).Cast()),
        new("conversion", 6, draft => new NumberCases(draft).Conversion()),
        new("constant", 4, draft => new NumberCases(draft).Constant(), CanBeDynamic: false),
        new("compound assignment", 8, draft => new NumberCases(draft).CompoundAssignment()),
        new("increment", 3, draft => new NumberCases(draft).Increment()),
        new("enum", 5, draft => new NumberCases(draft).Enum()),
        new("nullable", 10, draft => new NullableCases(draft).Any()),
        new("struct", 20, draft => new StructCases(draft).Any()),
        new("overload", 16, draft => new OverloadCases(draft).Any()),
        new("base library", 8, draft => new BaseLibraryCases(draft).Any()),
    ];

    private static readonly Topic[] Weighted = [.. All.SelectMany(topic => Enumerable.Repeat(topic, topic.Weight))];

    public static IEnumerable<string> Topics => All.Select(topic => topic.Name);

    public static Case Generate(int seed)
    {
        Dice dice = new(seed);
        Topic topic = dice.OneOf<Topic>(Weighted);
        Draft draft = new(seed, dice, isDynamic: topic.CanBeDynamic && dice.Percent(40));
        topic.Write(draft);
        return draft.Finish(topic.Name);
    }

    private sealed record Topic(string Name, int Weight, Action<Draft> Write, bool CanBeDynamic = true);
}
