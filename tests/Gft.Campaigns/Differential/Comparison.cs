using System.Text.RegularExpressions;

namespace Gft.Campaigns.Differential;

public enum Verdict
{
    Same,
    BothRefuse,

    /// <summary>Only C# refuses it, so there is nothing to compare with.</summary>
    OnlyGftAccepts,

    /// <summary>GFT refuses it or differs, as its manual says that it does.</summary>
    DocumentedLimit,
    GftRefuses,
    Differs,
    EnginesDisagree,
}

/// <summary>What C# and GFT made of one case.</summary>
public sealed record Comparison(Case Case, Result CSharp, GftResults Gft)
{
    private const string AmbiguousCall = "CS0121";

    /// <summary>The failures that GFT reports by a code of its own, where C# throws one of .NET's exceptions.</summary>
    private static readonly (string CSharp, string Gft)[] SameFailures =
    [
        ("DivideByZeroException", "GFT2005"),
        ("IndexOutOfRangeException", "GFT2005"),
        ("InvalidOperationException", "GFT2001"),
    ];

    public bool IsFinding => Verdict is Verdict.GftRefuses or Verdict.Differs or Verdict.EnginesDisagree;

    /// <summary>What the manual says about the difference, if there is one.</summary>
    public DocumentedLimit? Limit { get; init; }

    public Verdict Verdict
    {
        get
        {
            if (Gft.Il != Gft.Interpreter)
            {
                return Verdict.EnginesDisagree;
            }

            if (Gft.Il.Text.StartsWith("crashes", StringComparison.Ordinal) || Throws(Gft.Il, "InvalidProgramException"))
            {
                return Verdict.Differs;
            }

            if (CSharpRefuses)
            {
                return GftRefuses ? Verdict.BothRefuse : Verdict.OnlyGftAccepts;
            }

            if (PrintTheSame)
            {
                return Verdict.Same;
            }

            if (Limit is not null)
            {
                return Verdict.DocumentedLimit;
            }

            return GftRefuses ? Verdict.GftRefuses : Verdict.Differs;
        }
    }

    // Through `dynamic`, a refusal comes when the statement runs. It cannot use a `ref` return, or step a small enum.
    private bool CSharpRefuses => CSharp.IsRefusal
        || Throws(CSharp, "RuntimeBinderException")
        || (Case is { IsDynamic: true, Topic: "struct" } && Throws(CSharp, "InvalidCastException"))
        || (Case.IsDynamic && StepsSmallEnum && Throws(CSharp, "InvalidOperationException"));

    private bool StepsSmallEnum => Regex.IsMatch(Case.CSharp, @"^Bits.*(\+\+|--)");

    private bool GftRefuses => Gft.Il.IsRefusal || Throws(Gft.Il, "GFT2001") || Throws(Gft.Il, "GFT2003");

    private bool PrintTheSame => CSharp == Gft.Il
        || SameFailures.Any(pair => CSharp.Text.Replace(pair.CSharp, pair.Gft, StringComparison.Ordinal) == Gft.Il.Text);

    /// <summary>Whether GFT does what a C# statement that restates the case does.</summary>
    public bool AgreesWith(Result restated) => (this with { CSharp = restated }).Verdict switch
    {
        Verdict.Same or Verdict.BothRefuse => true,

        // Any other refusal could be a mistake in the restating.
        Verdict.OnlyGftAccepts => restated.Text == AmbiguousCall,
        _ => false,
    };

    public override string ToString()
    {
        List<string> lines = [$"seed {Case.Seed}, {Case.Topic}: {Verdict}", Case.Gft];
        if (Case.Library.Length > 0)
        {
            lines.Add($"with  {Case.Library}");
        }

        lines.Add($"C#:   {CSharp.Text}");
        lines.Add($"GFT:  {Gft.Il.Text}");
        if (Gft.Il != Gft.Interpreter)
        {
            lines.Add($"interpreted: {Gft.Interpreter.Text}");
        }

        return string.Join("\n    ", lines);
    }

    private static bool Throws(Result result, string name) => result.Text.EndsWith($"throws {name};", StringComparison.Ordinal);
}
