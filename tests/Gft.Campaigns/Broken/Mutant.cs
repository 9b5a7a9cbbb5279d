using Gft.Compiler.Text;

namespace Gft.Campaigns.Broken;

/// <summary>A program after one to three edits. <paramref name="Offset"/> is where the last was made.</summary>
public sealed record Mutant(Original Original, string Text, int Offset)
{
    private const int LongestRun = 4;

    // A word replaced by one of its group still parses, and so reaches the typer.
    private static readonly string[][] Groups =
    [
        ["full", "shared", "pure"],
        ["int", "long", "double", "bool", "string", "void", "Dyn", "none", "Object"],
        ["+", "-", "*", "/", "%", "==", "!=", "&&", "||", "??", "<=", "&", ":=:"],
        ["=", "+=", "-=", ":=:"],
        ["break", "continue", "return", "throw"],
        ["if", "while"],
        ["abstract", "fixed", "transient", "stable", "public", "private"],
        ["true", "false", "null", "this", "super", "void", "0", "2147483648", "1.5", "\"\""],
    ];

    private static readonly HashSet<string> Keywords =
    [
        .. Groups.SelectMany(group => group),
        .. "class interface relationship extends var new else for foreach in match hold let assert is try catch finally using namespace const borrowed once".Split(' '),
    ];

    public IReadOnlyList<SourceText> Sources => [new SourceText(Original.Path, Text), .. Original.Companions];

    public static Mutant Of(Original original, Random random)
    {
        List<string> tokens = [.. original.Tokens];
        int at = 0;
        for (int edits = random.Next(4) == 0 ? random.Next(2, 4) : 1; edits > 0 && tokens.Count > 0; edits--)
        {
            at = Edit(tokens, random);
        }

        return new Mutant(original, string.Concat(tokens), tokens.Take(at + 1).Sum(token => token.Length));
    }

    private static int Edit(List<string> tokens, Random random)
    {
        (int at, int other) = (random.Next(tokens.Count), random.Next(tokens.Count));
        int run = Math.Min(random.Next(2) == 0 ? 1 : random.Next(1, LongestRun + 1), tokens.Count - at);
        switch (random.Next(16))
        {
            case 0:
                tokens[at] = tokens[at][..random.Next(tokens[at].Length)];
                tokens.RemoveRange(at + 1, tokens.Count - at - 1);
                return at;
            case 1 or 2:
                tokens.RemoveRange(at, run);
                return at;
            case 3 or 4:
                other = random.Next(2) == 0 ? other : Math.Min(at + 1, tokens.Count - 1);
                (tokens[at], tokens[other]) = (tokens[other], tokens[at]);
                return at;
            case 5:
                tokens.InsertRange(at, tokens.GetRange(at, run));
                return at;
            case 6 or 7 or 8:
                return EditLine(tokens, at, other, random);
            default:
                return Replace(tokens, at, random);
        }
    }

    /// <summary>Deletes a line, copies it elsewhere or moves it there.</summary>
    private static int EditLine(List<string> tokens, int at, int other, Random random)
    {
        int StartOfLine(int index) => index == 0 ? 0 : tokens.FindLastIndex(index - 1, token => token.Contains('\n')) + 1;
        int start = StartOfLine(at);
        List<string> line = tokens[start..(tokens.FindIndex(at, token => token.Contains('\n')) is >= 0 and var last ? last + 1 : tokens.Count)];
        int edit = random.Next(3);
        tokens.RemoveRange(start, edit == 0 ? 0 : line.Count);
        if (edit == 1)
        {
            return start;
        }

        start = StartOfLine(Math.Min(other, tokens.Count));
        tokens.InsertRange(start, line);
        return start;
    }

    private static int Replace(List<string> tokens, int from, Random random)
    {
        static bool IsName(string word) => word is [var first, ..] && char.IsLetter(first) && !Keywords.Contains(word);
        int at = tokens.FindIndex(from, token => token.TrimEnd() is var word && (IsName(word) || Groups.Any(group => group.Contains(word))));
        if (at < 0)
        {
            return from;
        }

        string old = tokens[at].TrimEnd();
        bool keepsCase = random.Next(4) > 0;
        string[] choices = !IsName(old) ? Groups.First(group => group.Contains(old))
            : random.Next(8) == 0 ? Groups[char.IsUpper(old[0]) ? 1 : ^1]
            : [.. tokens.Select(token => token.TrimEnd()).Where(word => IsName(word) && word != old && (!keepsCase || char.IsUpper(word[0]) == char.IsUpper(old[0])))];
        tokens[at] = (choices.Length == 0 ? "x" : choices[random.Next(choices.Length)]) + tokens[at][old.Length..];
        return at;
    }
}
