namespace Gft.Runtime.DotNet.Rules;

/// <summary>C#'s choice among the overloads that a call's arguments fit.</summary>
/// <param name="count">The number of arguments.</param>
/// <param name="compare">Compares two types for the argument at a position, as <see cref="TypeRules{T}.Compare"/> does.</param>
internal sealed class OverloadRanking<T>(TypeRules<T> rules, int count, Func<int, T, T, int> compare)
    where T : class
{
    private IEnumerable<int> Positions => Enumerable.Range(0, count);

    /// <summary>The best: one, or several that are equally good.</summary>
    public List<TOverload> Best<TOverload>(List<TOverload> fitting)
        where TOverload : class, IRankedOverload<T> =>
        OverloadSearch.Unbeaten(OverloadSearch.Unbeaten(fitting, Hides), (a, b) => Compare(a, b) > 0);

    private static int Overall(IEnumerable<int> verdicts)
    {
        int[] all = [.. verdicts];
        return (all.Contains(1) ? 1 : 0) - (all.Contains(-1) ? 1 : 0);
    }

    private static int Prefer(bool first, bool second) => first.CompareTo(second);

    private static int Specificity(TypePattern a, TypePattern b) => a.IsVariable || b.IsVariable
        ? Prefer(!a.IsVariable, !b.IsVariable)
        : Overall(a.Arguments.Zip(b.Arguments, Specificity));

    private static TypePattern PatternAt(IRankedOverload<T> overload, int argument) =>
        overload.PatternOf(Math.Min(argument, overload.ParameterCount - 1));

    private bool Hides(IRankedOverload<T> a, IRankedOverload<T> b) => rules.AreSame(a.Owner, b.Owner)
        ? a.Priority > b.Priority
        : rules.IsObject(b.Owner) || rules.IsReference(a.Owner, b.Owner);

    private int Compare(IRankedOverload<T> a, IRankedOverload<T> b)
    {
        int verdict = Overall(Positions.Select(i => compare(i, a.TypeAt(i), b.TypeAt(i))));
        return verdict != 0 ? verdict : TieBreakers(a, b).FirstOrDefault(each => each != 0);
    }

    // In C#'s order. Some hold even if the parameters' types differ, and each overload has a better one.
    private IEnumerable<int> TieBreakers(IRankedOverload<T> a, IRankedOverload<T> b)
    {
        if (Filled(a) != Filled(b))
        {
            yield return Prefer(a.Collection is null, b.Collection is null);
            yield return Prefer(Filled(a) == count, Filled(b) == count);
        }

        if (Positions.All(i => rules.AreSame(a.TypeAt(i), b.TypeAt(i))))
        {
            yield return Prefer(!a.IsGeneric, !b.IsGeneric);
            yield return Prefer(a.Collection is null, b.Collection is null);
            yield return a.Collection is null ? 0 : a.ParameterCount.CompareTo(b.ParameterCount);
            yield return Overall(Positions.Select(i => Specificity(PatternAt(a, i), PatternAt(b, i))));
        }

        yield return Overall(Positions.Select(i => Prefer(!a.IsByReference(i), !b.IsByReference(i))));
        if (a.Collection is { } first && b.Collection is { } second)
        {
            yield return Prefer(rules.IsStandard(first, second), rules.IsStandard(second, first));
        }
    }

    // How many values the call passes, defaults included, with each gathered one counted.
    private int Filled(IRankedOverload<T> overload)
    {
        bool gathersSome = overload.Collection is not null && count >= overload.ParameterCount;
        return gathersSome ? count : overload.ParameterCount - (overload.Collection is null ? 0 : 1);
    }
}
