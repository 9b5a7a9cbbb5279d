namespace Gft.Campaigns.Differential;

/// <summary>A few statements on one line, which mean the same in both languages and show what they compute.</summary>
/// <param name="Library">The C# declarations that they need beside the fixtures.</param>
public sealed record Case(int Seed, string Topic, bool IsDynamic, string CSharp, string Gft, string Library = "");

/// <summary>What one engine made of a case.</summary>
/// <param name="Text">What it printed, or why it was refused.</param>
public sealed record Result(string Text, bool IsRefusal = false);
