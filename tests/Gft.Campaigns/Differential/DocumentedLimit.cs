using System.Text.RegularExpressions;

namespace Gft.Campaigns.Differential;

/// <summary>A way in which GFT departs from C#, with the words of the manual that say so.</summary>
/// <param name="Page">A file in <c>docs</c>. A test checks that it has the words.</param>
/// <param name="Source">A pattern for the statements that it concerns, as C# has them, followed by their overloads.</param>
public sealed record DocumentedLimit(string Page, string Words, string Source)
{
    /// <summary>A pattern for what GFT prints, or for its refusal.</summary>
    public string Gft { get; init; } = "";

    /// <summary>A pattern for what C# prints.</summary>
    public string CSharp { get; init; } = "";

    /// <summary>Rewrites the C# to what the manual says that the GFT means. The limit holds only if those two agree.</summary>
    public Func<string, string>? Restate { get; init; }

    public bool Matches(Comparison comparison) =>
        Regex.IsMatch(comparison.Case.CSharp + comparison.Case.Library, Source)
        && Regex.IsMatch(comparison.Gft.Il.Text, Gft)
        && Regex.IsMatch(comparison.CSharp.Text, CSharp);
}
