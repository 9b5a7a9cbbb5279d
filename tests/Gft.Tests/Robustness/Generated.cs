namespace Gft.Tests.Robustness;

/// <summary>Writes programs that are too large to keep as files.</summary>
internal static class Generated
{
    public const string Door = """
        abstract class Door { }
        class Shut : Door { void open() [Shut >> Open] { this <- Open(); } }
        class Open : Door { }
        void wait() { }

        """;

    /// <summary>Copies of the text, in which <c>#</c> is the number of the copy, from 0, and <c>@</c> is one more.</summary>
    public static string Times(int count, string text) => string.Concat(Enumerable.Range(0, count).Select(i => Numbered(text, i)));

    /// <summary>Copies of <paramref name="open"/> and <paramref name="close"/> around the middle, numbered from the outside.</summary>
    public static string Nested(int depth, string open, string middle, string close) =>
        Times(depth, open) + middle + string.Concat(Enumerable.Range(0, depth).Reverse().Select(i => Numbered(close, i)));

    private static string Numbered(string text, int i) => text.Replace("#", $"{i}", StringComparison.Ordinal).Replace("@", $"{i + 1}", StringComparison.Ordinal);
}
