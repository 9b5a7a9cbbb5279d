using Gft.Compiler.Text;

namespace Gft.LanguageServer.Protocol;

/// <summary>Between the compiler's offsets and the protocol's positions. Both count UTF-16 code units.</summary>
internal static class Positions
{
    /// <summary>A position past the end of its line, or of the text, means that end.</summary>
    public static int OffsetOf(this SourceText source, Position position) =>
        position.Line < 0 ? 0
        : position.Line >= source.LineCount ? source.Text.Length
        : source.StartOfLine(position.Line + 1) + Math.Clamp(position.Character, 0, source.Line(position.Line + 1).Length);

    public static Position At(this SourceText source, int offset)
    {
        (int line, int column) = source.PositionOf(offset);
        return new Position(line - 1, column - 1);
    }

    public static Range ToRange(this Span span) => new(span.Source.At(span.Start), span.Source.At(Math.Max(span.Start, span.End)));

    public static SourceText Apply(this SourceText source, ContentChange change)
    {
        (int start, int end) = change.Range is { } range ? (source.OffsetOf(range.Start), source.OffsetOf(range.End)) : (0, source.Text.Length);
        return new SourceText(source.Path, string.Concat(source.Text.AsSpan(0, Math.Min(start, end)), change.Text, source.Text.AsSpan(Math.Max(start, end))));
    }
}
