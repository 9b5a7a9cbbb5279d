namespace Gft.Tools.Diagrams;

/// <summary>A picture brings its own paper, so it reads the same on a light page and a dark one.</summary>
internal static class Palette
{
    public const string Paper = "#ffffff";
    public const string Ink = "#1f2328";
    public const string Line = "#57606a";
    public const string Thrown = "#cf222e";

    public static string Of(DiagramEdge edge) => edge.Kind == EdgeKind.Throw ? Thrown : Line;

    public static (string Fill, string Stroke) Of(DiagramNode node) => node switch
    {
        { Kind: NodeKind.Frame, IsTransient: true } => ("#fffaf0", "#9a6700"),
        { IsTransient: true } => ("#fff1c2", "#9a6700"),
        { Kind: NodeKind.Frame } => ("#f6f8fa", "#8c959f"),
        { Kind: NodeKind.State } => ("#ddf4ff", "#0969da"),
        { Kind: NodeKind.Relationship } => ("#dafbe1", "#1a7f37"),
        _ => (Paper, Line),
    };
}
