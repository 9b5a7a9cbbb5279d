namespace Gft.Runtime;

internal static class Holders
{
    internal static IReadOnlyList<string> Describe(GftObject target, Func<Claim, bool> conflicts) => [];
}
