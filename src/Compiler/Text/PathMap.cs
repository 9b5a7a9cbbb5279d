using System.Text;

namespace Gft.Compiler.Text;

/// <summary>Replaces the start of source paths, so that an assembly does not tell on which machine it was built.</summary>
public sealed class PathMap
{
    private readonly List<(string From, string To)> _pairs = [];

    private PathMap()
    {
    }

    /// <summary>Reads <c>from=to,from=to</c> as C# does: a comma or an equals sign in a path is written twice. Null for any other text.</summary>
    public static PathMap? Parse(string text)
    {
        PathMap map = new();
        foreach (string pair in Split(text, ',').Where(pair => pair.Length > 0))
        {
            if (Split(pair, '=') is not [{ Length: > 0 } from, { Length: > 0 } to])
            {
                return null;
            }

            map._pairs.Add((AsFolder(from), AsFolder(to)));
        }

        return map;
    }

    /// <summary>The path after the longest folder that matches has been replaced; null if none does.</summary>
    public string? Apply(string fullPath)
    {
        foreach ((string from, string to) in _pairs.OrderByDescending(pair => pair.From.Length))
        {
            if (fullPath.StartsWith(from, StringComparison.Ordinal))
            {
                string mapped = to + fullPath[from.Length..];
                return SeparatorOf(to) is { } separator ? mapped.Replace('/', separator).Replace('\\', separator) : mapped;
            }
        }

        return null;
    }

    // Only whole folders match, so a file keeps its name.
    private static string AsFolder(string path) => path[^1] is '/' or '\\' ? path : path + (SeparatorOf(path) ?? Path.DirectorySeparatorChar);

    private static char? SeparatorOf(string path) => (path.Contains('/'), path.Contains('\\')) switch
    {
        (true, false) => '/',
        (false, true) => '\\',
        _ => null,
    };

    private static List<string> Split(string text, char separator)
    {
        List<StringBuilder> parts = [new()];
        for (int i = 0; i < text.Length; i++)
        {
            bool isDoubled = text[i] == separator && i + 1 < text.Length && text[i + 1] == separator;
            if (text[i] == separator && !isDoubled)
            {
                parts.Add(new StringBuilder());
                continue;
            }

            parts[^1].Append(text[i]);
            i += isDoubled ? 1 : 0;
        }

        return parts.ConvertAll(part => part.ToString());
    }
}
