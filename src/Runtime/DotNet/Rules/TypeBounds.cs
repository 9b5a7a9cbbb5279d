namespace Gft.Runtime.DotNet.Rules;

internal enum BoundKind
{
    Exact,
    Lower,
    Upper,
}

/// <summary>What the arguments of a call show about a generic method's type parameters, and the type that C# infers from that.</summary>
internal sealed class TypeBounds<T>(TypeRules<T> rules)
    where T : class
{
    private readonly List<(int Index, T Type, BoundKind Kind)> _bounds = [];

    public void Add(T declared, T actual, BoundKind kind)
    {
        if (rules.VariableIndex(declared) is >= 0 and var index)
        {
            _bounds.Add((index, actual, kind));
        }
        else if (!ReferenceEquals(rules.Bare(declared), declared))
        {
            Add(rules.Bare(declared), rules.Bare(actual), kind);
        }
        else if (rules.ElementOf(declared) is { } element && rules.ElementOf(rules.Bare(actual)) is { } actualElement)
        {
            Add(element, actualElement, BoundKind.Exact);
        }
        else
        {
            foreach (MatchedArgument<T> match in rules.Match(declared, rules.Bare(actual)))
            {
                bool varies = kind == BoundKind.Lower && !rules.IsValueType(match.Actual);
                Add(match.Declared, match.Actual, varies ? match.Variance : BoundKind.Exact);
            }
        }
    }

    public List<T> Of(int index, BoundKind? kind = null) =>
        _bounds
            .FindAll(bound => bound.Index == index && (kind is null || bound.Kind == kind))
            .ConvertAll(bound => bound.Type);

    /// <summary>Null if the bounds do not settle the type parameter.</summary>
    public T? Choose(int index)
    {
        List<T> lower = Of(index, BoundKind.Lower);
        return Of(index, BoundKind.Exact).FirstOrDefault()
            ?? lower.Find(type => lower.TrueForAll(other => rules.IsStandard(other, type)))
            ?? lower.Find(type => lower.TrueForAll(other => rules.Converts(new Source<T>(other), type)))
            ?? Of(index, BoundKind.Upper).FirstOrDefault();
    }
}
