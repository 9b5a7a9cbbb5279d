using System.Text.RegularExpressions;

namespace Gft.Campaigns.Broken;

/// <summary>A rough tokenizer that owes nothing to the compiler's. Each token carries the space after it, and line comments go.</summary>
public static class Tokens
{
    private static readonly Regex Token = new("""//.*\s*|(?:(?<!\$)"(?:\\.|[^"\\\n])*"|\d+\.\d+|\w+|:=:|<-|>>|=>|->|::|&&|\|\||\?\?|\+\+|--|[-+*/<>=!]=|\S)\s*""");

    public static List<string> Split(string text) =>
        [.. Token.Matches(text).Select(match => match.Value).Where(token => !token.StartsWith("//", StringComparison.Ordinal))];

    /// <summary>Drops ever shorter runs of tokens for as long as the text still fails.</summary>
    public static string Shrink(string text, Func<string, bool> fails)
    {
        List<string> tokens = Split(text);
        for (int length = tokens.Count / 2; length > 0; length = length > 8 ? length / 2 : length - 1)
        {
            for (int at = tokens.Count - length; at >= 0; at -= Math.Max(1, length / 4))
            {
                List<string> shorter = [.. tokens.Take(at), .. tokens.Skip(at + length)];
                if (shorter.Count < tokens.Count && fails(string.Concat(shorter)))
                {
                    (tokens, text) = (shorter, string.Concat(shorter));
                }
            }
        }

        return text;
    }
}
