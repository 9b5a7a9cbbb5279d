using System.Globalization;
using System.Text;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using static Gft.Compiler.Syntax.Parsing.GftLexer;

namespace Gft.Compiler.Syntax.Lexing;

/// <summary>Reports malformed tokens, and turns each into what was most likely meant.</summary>
internal sealed class LexicalErrors(SyntaxErrors errors)
{
    private const string CurlyQuotes = "‘’“”„";
    private const string StraightQuotesHelp = "write straight quotes: \"text\" for a string, 'c' for a char; word processors curl them";

    private int _endOfUnknown = Token.None;

    /// <summary>Returns false if the token is best left out.</summary>
    public bool Repair(Token token)
    {
        switch (token.Type)
        {
            case IDENTIFIER when !Ascii.IsValid(token.Characters) && FindStranger(token) is { } stranger:
                Unknown(stranger);
                return Replace(token, IDENTIFIER) && stranger != token.Span;
            case UNCLOSED_TEXT:
                UnclosedString(token.Span);
                return Replace(token, TEXT);
            case UNCLOSED_CHARACTER:
                errors.Report(token.Span, "this character literal is never closed", "end it with `'`");
                return Replace(token, CHARACTER);
            case CURLY_TEXT:
                errors.Report(token.Span, "curly quotes cannot enclose text", StraightQuotesHelp);
                return Replace(token, TEXT);
            case UNCLOSED_COMMENT:
                errors.Report(token.Span with { End = token.Start + "/*".Length }, "this comment is never closed", "end it with `*/`");
                errors.MayHaveLostBraces = true;
                return false;
            case HASH_LINE:
                errors.Report(token.Span, "`#` means nothing in GFT", "a comment starts with `//`, and there are no preprocessor directives");
                return false;
            case UNKNOWN:
                Unknown(token.Span);
                return false;
            default:
                return true;
        }
    }

    public void UnclosedString(Span text)
    {
        int quote = text.Text.IndexOf('"', StringComparison.Ordinal);
        int curly = text.Text.AsSpan().LastIndexOfAny('“', '”');
        Span opener = text with { End = text.Start + quote + 1 };
        Diagnostic error = new(Code.Syntax, opener, "this string is never closed");
        errors.MayHaveLostBraces |= text.Text.AsSpan().ContainsAny('{', '}');
        errors.Report(curly >= 0
            ? error.WithLabel(new Span(text.Source, text.Start + curly, text.Start + curly + 1), "a curly quote does not close it").WithHelp(StraightQuotesHelp)
            : error.WithHelp(opener.Text.Contains('@') ? "end it with `\"`" : "end it with `\"` on the same line; write `\\n` for a line break"));
    }

    private static bool Replace(Token token, int type)
    {
        token.Type = type;
        token.IsFaulty = true;
        return true;
    }

    /// <summary>The first character that C#'s rules do not allow in a name.</summary>
    private static Span? FindStranger(Token name)
    {
        int offset = name.Start;
        foreach (Rune rune in name.Characters.EnumerateRunes())
        {
            bool continues = Rune.GetUnicodeCategory(rune) is UnicodeCategory.DecimalDigitNumber or UnicodeCategory.ConnectorPunctuation
                or UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark || rune.Value is '\u200C' or '\u200D';
            bool begins = Rune.IsLetter(rune) || rune.Value == '_' || Rune.GetUnicodeCategory(rune) == UnicodeCategory.LetterNumber;
            if (!begins && !(continues && offset > name.Start))
            {
                return name.Span with { Start = offset, End = offset + rune.Utf16SequenceLength };
            }

            offset += rune.Utf16SequenceLength;
        }

        return null;
    }

    private void Unknown(Span span)
    {
        bool continuesRun = span.Start == _endOfUnknown;
        _endOfUnknown = span.End;
        if (continuesRun)
        {
            return;
        }

        Rune.DecodeFromUtf16(span.Text, out Rune rune, out _);
        bool isVisible = Rune.IsLetterOrDigit(rune) || Rune.IsPunctuation(rune) || Rune.IsSymbol(rune);
        string shown = !isVisible ? $"U+{rune.Value:X4}" : rune.Value == '`' ? "'`'" : rune.IsAscii ? $"`{rune}`" : $"`{rune}` (U+{rune.Value:X4})";
        errors.Report(span, $"the character {shown} is not allowed here", span.Text switch
        {
            "–" or "—" or "−" => "write the ASCII `-`",
            "×" => "write `*`",
            "≤" or "≥" or "≠" => "write `<=`, `>=` or `!=`",
            "→" or "⇒" => "write `->` or `=>`",
            "@" => "a reserved word cannot be made a name with `@`; choose another name",
            [>= '！' and <= '～' and var wide] => $"write the ASCII `{(char)(wide - '！' + '!')}`",
            [var quote] when CurlyQuotes.Contains(quote) => StraightQuotesHelp,
            _ => null,
        });
    }
}
