namespace Gft.Runtime.DotNet.Rules;

/// <summary>The order in which a call's constants may change their type.</summary>
internal static class OverloadSearch
{
    /// <summary>
    /// C#'s choice, if it has one. If no overload fits, real constants may narrow. If several tie,
    /// as for <c>Math.Max(aByte, 1)</c>, each constant keeps its own type.
    /// </summary>
    /// <param name="best">The best overloads when constants are used so.</param>
    public static List<T> Run<T>(IReadOnlyList<object?> constants, Func<ConstantUse, List<T>> best)
    {
        List<T> found = best(ConstantUse.Whole);
        if (found.Count == 0 && constants.Any(NumberConstants.IsReal))
        {
            return best(ConstantUse.All);
        }

        bool mayBreakTie = found.Count > 1 && constants.Any(constant => constant is not null);
        return mayBreakTie && best(ConstantUse.None) is [_] only ? only : found;
    }

    /// <summary>Those that no other beats; all, if each is beaten.</summary>
    public static List<T> Unbeaten<T>(List<T> all, Func<T, T, bool> beats)
        where T : class
    {
        List<T> left = all.FindAll(
            each => !all.Exists(other => !ReferenceEquals(other, each) && beats(other, each)));
        return left.Count > 0 ? left : all;
    }
}
