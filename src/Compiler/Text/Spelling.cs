namespace Gft.Compiler.Text;

/// <summary>Words for messages.</summary>
public static class Spelling
{
    private const int LongestCompared = 64;

    /// <summary>"did you mean" help, if some candidate is a slip of the finger away from <paramref name="name"/>.</summary>
    public static string? Suggest(string name, IEnumerable<string> candidates)
    {
        int allowed = name.Length > LongestCompared ? -1 : name.Length / 3;
        string? best = null;
        foreach (string candidate in candidates)
        {
            if (candidate != name && Math.Abs(candidate.Length - name.Length) <= allowed && Distance(name, candidate, allowed) is var distance && distance <= allowed)
            {
                (best, allowed) = (candidate, distance - 1);
            }
        }

        return best is null ? null : $"did you mean `{best}`?";
    }

    /// <summary>"A", "A or B", "A, B or C"; a long list is cut short.</summary>
    public static string List(IEnumerable<string> items, string conjunction)
    {
        const int Shown = 5;
        List<string> all = [.. items];
        if (all.Count > Shown + 1)
        {
            all = [.. all.Take(Shown), $"{all.Count - Shown} more"];
        }

        return all.Count <= 1 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public static string WithArticle(string noun) => $"{("AEIOUaeiou".Contains(noun[0], StringComparison.Ordinal) ? "an" : "a")} {noun}";

    // Edits, where a swap of neighbours is one and a change of case is none. Past the allowed number, any larger one will do.
    private static int Distance(ReadOnlySpan<char> a, ReadOnlySpan<char> b, int allowed)
    {
        static bool Same(char x, char y) => x == y || char.ToUpperInvariant(x) == char.ToUpperInvariant(y);
        Span<int> older = stackalloc int[b.Length + 1];
        Span<int> previous = stackalloc int[b.Length + 1];
        Span<int> row = stackalloc int[b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            row.CopyTo(previous);
            int least = row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = i == 0 ? j : Math.Min(Math.Min(previous[j], row[j - 1]) + 1, previous[j - 1] + (Same(a[i - 1], b[j - 1]) ? 0 : 1));
                if (i > 1 && j > 1 && Same(a[i - 1], b[j - 2]) && Same(a[i - 2], b[j - 1]))
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }

                least = Math.Min(least, row[j]);
            }

            if (least > allowed)
            {
                return least;
            }

            previous.CopyTo(older);
        }

        return row[b.Length];
    }
}
