using System.Text;
using Gft.Compiler.Semantics;
using Gft.LanguageServer.Protocol;

namespace Gft.LanguageServer.Features;

/// <summary>Writes what is known of a symbol for the editor to show. Of a program's own text, only code in backquotes is markup.</summary>
internal static class Markdown
{
    private const string Markup = @"\`*_[]<>#&|~";

    public static MarkupContent Describe(SymbolInfo symbol)
    {
        string fence = "```";
        while (symbol.Signature.Contains(fence, StringComparison.Ordinal))
        {
            fence += '`';
        }

        return Join(Paragraphs(symbol).Prepend($"{fence}gft\n{symbol.Signature}\n{fence}"));
    }

    /// <summary>Without the signature; null if there is nothing else to say.</summary>
    public static MarkupContent? Remarks(SymbolInfo symbol) => Paragraphs(symbol).Any() ? Join(Paragraphs(symbol)) : null;

    private static MarkupContent Join(IEnumerable<string> paragraphs) => new("markdown", string.Join("\n\n", paragraphs));

    private static IEnumerable<string> Paragraphs(SymbolInfo symbol) =>
        symbol.Notes.Prepend(symbol.Documentation ?? "").Where(text => text.Length > 0).Select(text => string.Join('\n', text.ReplaceLineEndings("\n").Split('\n').Select(Escape)));

    private static string Escape(string line)
    {
        StringBuilder escaped = new();
        for (int i = 0; i < line.Length; i++)
        {
            int close = line[i] == '`' && (i == 0 || line[i - 1] != '`') ? line.IndexOf('`', i + 1) : -1;
            if (close > i + 1 && !line.AsSpan(close + 1).StartsWith('`'))
            {
                escaped.Append(line, i, close + 1 - i);
                i = close;
            }
            else
            {
                escaped.Append(Markup.Contains(line[i]) ? "\\" : "").Append(line[i]);
            }
        }

        return escaped.ToString();
    }
}
