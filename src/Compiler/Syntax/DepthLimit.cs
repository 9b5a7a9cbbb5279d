using Gft.Compiler.Text;

namespace Gft.Compiler.Syntax;

/// <summary>Holds the syntax tree to <see cref="Limits.SyntaxDepth"/>, so that later stages may recurse over it.</summary>
internal static class DepthLimit
{
    public static void Report(SyntaxErrors errors, Span span) => errors.PastLimit(
        span with { End = span.Start },
        $"this code is more than {Limits.SyntaxDepth} levels deep, counting each operator, call and `else if` of a chain",
        "break it into several statements");

    public static void ReportType(SyntaxErrors errors, Span span) => errors.PastLimit(
        span with { End = span.Start },
        $"types are nested more than {Limits.GenericDepth} deep here",
        "wrap the inner part in a class");

    public static void Check(SyntaxErrors errors, SyntaxNode? root)
    {
        if (root is not null)
        {
            Check(errors, root, Limits.SyntaxDepth);
        }
    }

    private static void Check(SyntaxErrors errors, SyntaxNode node, int levelsLeft)
    {
        if (levelsLeft == 0)
        {
            Report(errors, node.Span);
        }

        // Each character of a node accounts for two levels at most, so short nodes need no visit.
        if (errors.IsPastLimit || 2 * (node.Span.End - node.Span.Start + 1) < levelsLeft)
        {
            return;
        }

        foreach (SyntaxNode? child in node.Children())
        {
            if (child is not null)
            {
                Check(errors, child, levelsLeft - 1);
            }
        }
    }
}
