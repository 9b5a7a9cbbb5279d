namespace Gft.Campaigns.RandomPrograms;

public sealed record Line(Node Node, Node Parent, bool IsTail);

/// <param name="Start">How many lines of the listing come before it.</param>
public sealed record ListedFile(string Name, string Text, int Start);

/// <summary>The text of a tree, and the node behind each line. A line with <see cref="FileMark"/> starts another file.</summary>
public sealed record Listing(string Text, IReadOnlyList<Line> Lines)
{
    public const string FileMark = "// file: ";

    private const string FirstFile = "random.gft";

    public IEnumerable<ListedFile> Files
    {
        get
        {
            int start = 0;
            foreach ((int i, string text) in Text.Split(FileMark).Index())
            {
                yield return i == 0
                    ? new ListedFile(FirstFile, text, start)
                    : new ListedFile(text.Split('\n')[0], FileMark + text, start);
                start += text.AsSpan().Count('\n');
            }
        }
    }

    /// <summary>Where a line of a file is in <see cref="Lines"/>; null for a file of the standard library.</summary>
    public int? IndexOf(string file, int line) => Files.FirstOrDefault(listed => listed.Name == file) is { } found
        ? Math.Clamp(found.Start + line, 1, Lines.Count) - 1
        : null;

    public string Quote(string file, int line) =>
        IndexOf(file, line) is { } index ? $"`{Text.Split('\n')[index].Trim()}`" : file;
}
