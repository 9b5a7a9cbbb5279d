using System.Globalization;
using System.Text;
using Gft.Compiler.Syntax;
using Gft.Compiler.Syntax.Lexing;
using Gft.Compiler.Text;

namespace Gft.Compiler.Semantics;

/// <summary>
/// A copy of a file with a made-up name at the cursor, and the half-typed statement closed behind it.
/// What typing knows when it meets that name is what may be written there.
/// </summary>
public sealed class CompletionProbe
{
    private const string Placeholder = "__completion__";

    private CompletionProbe(SourceText source, int start, string before, string? qualifier) =>
        (Source, Name, Before, Qualifier) = (source, new Span(source, start, start + Placeholder.Length), before, qualifier);

    public SourceText Source { get; }

    internal Span Name { get; }

    /// <summary>The token before the name.</summary>
    internal string Before { get; }

    /// <summary>The dotted names that end with the dot before the name, if any do.</summary>
    internal string? Qualifier { get; }

    /// <summary>Null where no name can stand, as in a comment, a string or a number.</summary>
    public static CompletionProbe? At(SourceText original, int offset)
    {
        Span word = WordAt(original, offset);
        string head = original.Text[..word.Start] + Placeholder;
        string tail = original.Text[word.End..];
        List<Token> tokens = new Tokenizer(new SourceText(original.Path, head + tail), new SyntaxErrors(), new Documentation()).ReadAll();
        int at = tokens.FindIndex(token => token.Start == word.Start && token.End == head.Length);
        bool isNumber = (word.End > word.Start && char.IsAsciiDigit(word.Text[0])) || (at > 1 && tokens[at - 1].Text == "." && tokens[at - 2].Text is [>= '0' and <= '9', ..]);
        if (at < 0 || at + 1 == tokens.Count || isNumber)
        {
            return null;
        }

        string before = at > 0 ? tokens[at - 1].Text.Replace("←", "<-", StringComparison.Ordinal) : "";
        string arguments = before is "new" or "<-" && tokens[at + 1].Text is not ("(" or "[" or "<" or "." or "?") ? "()" : "";
        return new CompletionProbe(new SourceText(original.Path, head + arguments + Closers(tokens, at) + tail), word.Start, before, QualifierOf(tokens, at));
    }

    /// <summary>The letters and digits around the offset; empty if there are none.</summary>
    internal static Span WordAt(SourceText source, int offset)
    {
        static bool IsPart(char c) =>
            char.IsLetterOrDigit(c) || char.IsSurrogate(c) || char.GetUnicodeCategory(c)
                is UnicodeCategory.ConnectorPunctuation or UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark or UnicodeCategory.LetterNumber;
        (int start, int end) = (offset, offset);
        while (start > 0 && IsPart(source.Text[start - 1]))
        {
            start--;
        }

        while (end < source.Text.Length && IsPart(source.Text[end]))
        {
            end++;
        }

        return new Span(source, start, end);
    }

    private static string Closers(List<Token> tokens, int at)
    {
        Token next = tokens[at + 1];
        bool startsAnother = next.StartsLine && (next.StartsItem() || next.StartsType() || next.Text is "this" or "super" or "assert" or "else") && next.Text != "(";
        if (!startsAnother && next.Type != TokenKinds.EndOfFile && !next.EndsStatement())
        {
            return "";
        }

        StringBuilder closers = new();
        for (int i = at - 1, depth = 0; i >= 0 && !tokens[i].EndsStatement(); i--)
        {
            depth += tokens[i].IsCloser() ? 1 : tokens[i].IsOpener() ? -1 : 0;
            if (depth < 0)
            {
                closers.Append(tokens[i].Text == "[" ? ']' : ')');
                depth = 0;
            }
        }

        return closers.Append(next.Text is "{" or ";" ? "" : ";").ToString();
    }

    private static string? QualifierOf(List<Token> tokens, int at)
    {
        List<string> parts = [];
        for (; at > 1 && tokens[at - 1].Text == "." && tokens[at - 2].IsName(); at -= 2)
        {
            parts.Insert(0, tokens[at - 2].Text);
        }

        return parts.Count == 0 ? null : string.Join('.', parts);
    }
}
