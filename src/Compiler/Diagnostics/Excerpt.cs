using Gft.Compiler.Text;

namespace Gft.Compiler.Diagnostics;

/// <summary>The line on which a span starts, as a terminal shows it; of a long line, only the part around that place.</summary>
internal sealed class Excerpt
{
    private const int Longest = 160;
    private const int Lead = 60;
    private const string Cut = "...";

    private readonly string _source;
    private readonly int _start;
    private readonly int _end;
    private readonly string _prefix;
    private readonly bool _isCutAtEnd;

    public Excerpt(Span focus)
    {
        _source = focus.Source.Text;
        Line = focus.Position.Line;
        int lineStart = focus.Source.StartOfLine(Line);
        int length = _source.AsSpan(lineStart).IndexOfAny('\r', '\n');
        int lineEnd = length < 0 ? _source.Length : lineStart + length;
        _start = WholeCharacter(Math.Max(lineStart, Math.Min(focus.Start - Lead, lineEnd - Longest)));
        _end = WholeCharacter(Math.Min(lineEnd, _start + Longest + 1));
        _prefix = _start > lineStart ? Cut : "";
        _isCutAtEnd = _end < lineEnd;
    }

    public int Line { get; }

    public string Text => UpTo(_end) + (_isCutAtEnd ? Cut : "");

    public bool Shows(Span span) => span.Position.Line == Line && span.Start >= _start && (span.Start < _end || !_isCutAtEnd);

    /// <summary>The terminal columns under a span, cut to this line. Even an empty span gets one.</summary>
    public (int Column, int Width) Locate(Span span)
    {
        int column = Printable.Width(UpTo(span.Start));
        return (column, Math.Max(1, Printable.Width(UpTo(span.End).TrimEnd(' ')) - column));
    }

    private string UpTo(int offset) => _prefix + Printable.Text(_source[_start..Math.Clamp(offset, _start, _end)]);

    private int WholeCharacter(int offset) => offset > 0 && offset < _source.Length && char.IsSurrogatePair(_source, offset - 1) ? offset - 1 : offset;
}
