using System.Globalization;
using System.Text;
using Gft.Compiler.Syntax.Lexing;
using Gft.Compiler.Text;

namespace Gft.Compiler.Syntax.Building;

/// <summary>The values of string and character literals, with C#'s escapes.</summary>
internal sealed class TextLiterals(SyntaxErrors errors)
{
    private const string EscapeLetters = "'\"\\0abefnrtv";
    private const string EscapeValues = "'\"\\\0\a\b\e\f\n\r\t\v";

    public string String(Token token)
    {
        if (!IsClosed(token, '"'))
        {
            return "";
        }

        bool isVerbatim = token.Characters[0] == '@';
        return Decode(token.Span with { Start = token.Start + (isVerbatim ? 2 : 1), End = token.End - 1 }, isVerbatim, isInterpolated: false);
    }

    public char Character(Token token)
    {
        string text = IsClosed(token, '\'') ? Decode(token.Span with { Start = token.Start + 1, End = token.End - 1 }, false, false) : "?";
        if (text.Length != 1)
        {
            errors.ReportIfIntact(token.Span, "a `char` literal holds exactly one UTF-16 character", "a string goes in double quotes");
        }

        return text.FirstOrDefault();
    }

    public string Decode(Span span, bool isVerbatim, bool isInterpolated)
    {
        string source = span.Source.Text;
        StringBuilder text = new(span.End - span.Start);
        for (int i = span.Start; i < span.End;)
        {
            char next = source[i];
            if (next == '\\' && !isVerbatim && i + 1 < span.End)
            {
                i += AppendEscape(span with { Start = i }, text);
            }
            else if (next == '\r')
            {
                // A string means the same whichever line endings the file was saved with.
                text.Append('\n');
                i += i + 1 < span.End && source[i + 1] == '\n' ? 2 : 1;
            }
            else
            {
                text.Append(next);
                i += (isVerbatim && next == '"') || (isInterpolated && next is '{' or '}') ? 2 : 1;
            }
        }

        return text.ToString();
    }

    /// <summary>False for the malformed text that the tokenizer has reported and passed on as a literal.</summary>
    private static bool IsClosed(Token token, char quote) =>
        token.Characters.TrimStart('@') is [var first, .., var last] && first == quote && last == quote && !token.IsFaulty;

    /// <summary>Returns the length of the escape at the start of <paramref name="rest"/>.</summary>
    private int AppendEscape(Span rest, StringBuilder text)
    {
        ReadOnlySpan<char> escape = rest.Source.Text.AsSpan(rest.Start, rest.End - rest.Start);
        if (EscapeLetters.IndexOf(escape[1]) is >= 0 and var simple)
        {
            text.Append(EscapeValues[simple]);
            return 2;
        }

        (int least, int most) = escape[1] switch { 'x' => (1, 4), 'u' => (4, 4), 'U' => (8, 8), _ => (1, 0) };
        int digits = 0;
        while (digits < most && 2 + digits < escape.Length && char.IsAsciiHexDigit(escape[2 + digits]))
        {
            digits++;
        }

        Span written = rest with { End = rest.Start + 2 + digits };
        uint code = digits < least ? uint.MaxValue : uint.Parse(escape.Slice(2, digits), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
        if (code <= char.MaxValue || Rune.IsValid(code))
        {
            text.Append(code <= char.MaxValue ? ((char)code).ToString() : new Rune(code).ToString());
        }
        else
        {
            errors.Report(written, $"`{written.Text}` is not an escape", "write `\\\\` for a backslash, or use a verbatim string such as `@\"C:\\data\"`");
        }

        return 2 + digits;
    }
}
