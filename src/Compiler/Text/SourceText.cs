namespace Gft.Compiler.Text;

/// <summary>A decoded source file. Offsets and columns count UTF-16 code units.</summary>
public sealed class SourceText(string path, string text)
{
    private int[]? _lineStarts;

    public string Path { get; } = path;

    /// <summary>The path as compiled code knows it: in run-time messages, in symbols, and in the source that a library carries.</summary>
    public string MappedPath { get; private init; } = path;

    public string Text { get; } = text;

    public int LineCount => LineStarts.Length;

    /// <summary>The file that was decoded, with its byte order mark; null for text that came from no file.</summary>
    internal byte[]? SavedBytes { get; init; }

    private int[] LineStarts => _lineStarts ??= FindLineStarts(Text);

    /// <summary>The same file with another <see cref="MappedPath"/>. Compile errors still give <see cref="Path"/>.</summary>
    public SourceText MappedTo(string mappedPath) => new(Path, Text) { MappedPath = mappedPath, SavedBytes = SavedBytes };

    public Position PositionOf(int offset)
    {
        int found = Array.BinarySearch(LineStarts, offset);
        int index = found >= 0 ? found : ~found - 1;
        return new Position(index + 1, offset - LineStarts[index] + 1);
    }

    public int StartOfLine(int line) => LineStarts[line - 1];

    /// <summary>The text of a line, counted from 1, without its ending.</summary>
    public string Line(int line) =>
        Text[LineStarts[line - 1]..(line < LineCount ? LineStarts[line] : Text.Length)].TrimEnd('\r', '\n');

    private static int[] FindLineStarts(string text)
    {
        List<int> starts = [0];
        for (int i = 0; i < text.Length; i++)
        {
            bool endsLine = text[i] == '\n' || (text[i] == '\r' && (i + 1 == text.Length || text[i + 1] != '\n'));
            if (endsLine)
            {
                starts.Add(i + 1);
            }
        }

        return [.. starts];
    }
}

/// <summary>A line and a column, both counted from 1.</summary>
public readonly record struct Position(int Line, int Column);
