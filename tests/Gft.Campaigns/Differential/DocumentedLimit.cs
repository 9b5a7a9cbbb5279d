namespace Gft.Campaigns.Differential;

/// <summary>A way in which GFT departs from C#, with the words of the manual that say so.</summary>
/// <param name="Page">A file in <c>docs</c>. A test checks that it has the words.</param>
public sealed record DocumentedLimit(string Page, string Words, Func<Comparison, bool> Explains)
{
    public static IReadOnlyList<DocumentedLimit> All { get; } =
    [
    ];
}
