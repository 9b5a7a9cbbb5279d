namespace Gft.Compiler.Typing;

/// <summary>Words for messages.</summary>
internal static class Spelling
{
    private const int LongestCompared = 64;

    /// <summary>"did you mean" help, if some candidate is a slip of the finger away from <paramref name="name"/>.</summary>
    public static string? Suggest(string name, IEnumerable<string> candidates)
    {
        int allowed = name.Length > LongestCompared ? -1 : name.Length / 3;
        string? best = null;
        foreach (string candidate in candidates)
        {
            if (candidate != name && Math.Abs(candidate.Length - name.Length) <= allowed && Distance(name, candidate) is var distance && distance <= allowed)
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

    // Edits, where a swap of neighbours is one and a change of case is none.
    private static int Distance(string a, string b)
    {
        (a, b) = (a.ToUpperInvariant(), b.ToUpperInvariant());
        int[,] cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
