namespace Gft.Runtime.DotNet.Rules;

/// <summary>Finds the user-defined conversion that C# would use. A standard conversion may come before it, and one after it.</summary>
internal sealed class UserConversions<T>(TypeRules<T> rules, Source<T> source, T target, bool isCast)
    where T : class
{
    public static ConversionOperator<T>? Find(TypeRules<T> rules, Source<T> source, T target, bool isCast)
    {
        (T from, T to) = (rules.Bare(source.Type), rules.Bare(target));
        if ((rules.IsNumberOrEnum(from) && rules.IsNumberOrEnum(to))
            || rules.IsInterface(from)
            || rules.IsInterface(to))
        {
            return null;
        }

        List<ConversionOperator<T>> operators =
        [
            .. rules.OperatorsOf(from, isCast), .. rules.OperatorsOf(to, isCast),
        ];
        if (operators.Count == 0)
        {
            return null;
        }

        // A real constant is a double wherever it can be.
        Source<T> plain = source with { Constant = NumberConstants.Under(ConstantUse.Whole, source.Constant) };
        return new UserConversions<T>(rules, plain, target, isCast).Choose(operators)
            ?? (plain == source ? null : new UserConversions<T>(rules, source, target, isCast).Choose(operators));
    }

    private ConversionOperator<T>? Choose(List<ConversionOperator<T>> operators)
    {
        List<ConversionOperator<T>> usable = operators.FindAll(each => Takes(each.From) && Gives(each.To));
        T? from = NearestSource([.. usable.Select(each => each.From)]);
        T? to = NearestTarget([.. usable.Select(each => each.To)]);
        if (from is null || to is null)
        {
            return null;
        }

        return usable.Find(each => rules.AreSame(each.From, from) && rules.AreSame(each.To, to));
    }

    private bool Takes(T from) =>
        rules.IsStandard(source, from)
            || (isCast && !rules.IsNullableValue(source.Type) && rules.IsStandard(from, source.Type));

    private bool Gives(T to) =>
        rules.IsStandard(to, target) || (isCast && rules.IsStandard(rules.Bare(target), to));

    private T? NearestSource(List<T> types)
    {
        List<T> wider = types.FindAll(type => rules.IsStandard(source, type));
        return types.Find(type => rules.AreSame(type, source.Type))
            ?? (wider.Count > 0 ? Narrowest(wider) : Widest(types));
    }

    private T? NearestTarget(List<T> types)
    {
        List<T> narrower = types.FindAll(type => rules.IsStandard(type, target));
        return narrower.Count > 0 ? Widest(narrower) : Narrowest(types);
    }

    // Where C# finds a signed and an unsigned type equally near, the signed one is taken, as among overloads.
    private T? Narrowest(List<T> types) =>
        types.Find(type => types.TrueForAll(other => rules.IsStandard(type, other)))
        ?? types.Find(
            type => types.TrueForAll(other => rules.IsStandard(type, other) || IsSignedBeside(type, other)));

    private T? Widest(List<T> types) =>
        types.Find(type => types.TrueForAll(other => rules.IsStandard(other, type)));

    private bool IsSignedBeside(T type, T other) =>
        NumberRules.PrefersSigned(rules.KindOf(type), rules.KindOf(other)) && !rules.IsStandard(other, type);
}
