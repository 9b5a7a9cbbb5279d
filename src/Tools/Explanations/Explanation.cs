using System.Globalization;
using Gft.Compiler.Diagnostics;

namespace Gft.Tools.Explanations;

/// <summary>One section of Codes.md: the cause, a failing example, the cure and the mended example.</summary>
public sealed record Explanation(Code Code, string Title, string Markdown)
{
    private const string Fence = "```";
    private const string Prefix = "GFT";
    private const int Digits = 4;

    public static IReadOnlyList<Explanation> All { get; } = Read();

    public string Id => $"{Prefix}{(int)Code:D4}";

    /// <summary>The first paragraph, on one line.</summary>
    public string Cause => Markdown.Split("\n\n")[0].Replace('\n', ' ');

    /// <summary>The section for a terminal, with its examples indented instead of fenced.</summary>
    public string Text
    {
        get
        {
            List<string> lines = [$"{Id}: {Title}", ""];
            bool isExample = false;
            foreach (string line in Markdown.Split('\n'))
            {
                bool isFence = line.StartsWith(Fence, StringComparison.Ordinal);
                isExample ^= isFence;
                lines.AddRange(isFence ? [] : [isExample && line.Length > 0 ? $"    {line}" : line]);
            }

            return string.Join('\n', lines) + "\n";
        }
    }

    public static Explanation Of(Code code) => All.First(explanation => explanation.Code == code);

    /// <summary>Accepts <c>GFT1101</c>, <c>gft1101</c> and <c>1101</c>.</summary>
    public static Explanation? Find(string code) => All.FirstOrDefault(explanation => (int)explanation.Code == NumberIn(code));

    /// <summary>The code that is nearest to a number, or whose title or name has the word; null if there is none.</summary>
    public static Explanation? Nearest(string code) => NumberIn(code) is { } number
        ? All.MinBy(explanation => Math.Abs((int)explanation.Code - number))
        : All.FirstOrDefault(explanation => code.Length > 0 && $"{explanation.Title} {explanation.Code}".Contains(code, StringComparison.OrdinalIgnoreCase));

    public static string List() => string.Concat(All.Select(explanation => $"{explanation.Id}  {explanation.Title}\n"));

    /// <summary>The text of docs/errors.md.</summary>
    public static string Page() => string.Concat(
    [
        Resource("Preface.md"),
        "\n| Code | Meaning |\n|---|---|\n",
        .. All.Select(explanation => $"| [{explanation.Id}](#{explanation.Id.ToLowerInvariant()}) | {explanation.Title} |\n"),
        .. All.Select(explanation => $"\n## {explanation.Id}\n\n**{char.ToUpperInvariant(explanation.Title[0])}{explanation.Title[1..]}.**\n{explanation.Markdown}\n"),
    ]);

    private static long? NumberIn(string code) =>
        long.TryParse(code.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? code[Prefix.Length..] : code, NumberStyles.None, CultureInfo.InvariantCulture, out long number)
            ? number
            : null;

    private static List<Explanation> Read() =>
    [
        .. from section in $"\n{Resource("Codes.md")}".Split($"\n## {Prefix}").Skip(1)
           let parts = section.Split('\n', 2)
           select new Explanation((Code)int.Parse(parts[0][..Digits], CultureInfo.InvariantCulture), parts[0][(Digits + ": ".Length)..], parts[1].Trim()),
    ];

    private static string Resource(string name)
    {
        using StreamReader reader = new(typeof(Explanation).Assembly.GetManifestResourceStream(name) ?? throw new InvalidOperationException($"{name} is not embedded."));
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
