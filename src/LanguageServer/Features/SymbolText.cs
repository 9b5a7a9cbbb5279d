using Gft.Compiler.Semantics;
using Gft.LanguageServer.Protocol;

namespace Gft.LanguageServer.Features;

/// <summary>Writes what is known of a symbol for the editor to show, as Markdown or as plain text.</summary>
internal static class SymbolText
{
    public static MarkupContent Describe(SymbolInfo symbol, bool inMarkdown)
    {
        string signature = inMarkdown ? Markdown.Fenced(symbol.Signature) : symbol.Signature;
        return Join(Paragraphs(symbol, inMarkdown).Prepend(signature), inMarkdown);
    }

    /// <summary>Without the signature: a string or a <see cref="MarkupContent"/>, or null if there is nothing else to say.</summary>
    public static object? Remarks(SymbolInfo symbol, bool inMarkdown)
    {
        MarkupContent remarks = Join(Paragraphs(symbol, inMarkdown), inMarkdown);
        if (remarks.Value.Length == 0)
        {
            return null;
        }

        // Every client reads a string here as plain text.
        return inMarkdown ? remarks : remarks.Value;
    }

    private static MarkupContent Join(IEnumerable<string> paragraphs, bool inMarkdown) =>
        new(inMarkdown ? MarkupContent.Markdown : MarkupContent.PlainText, string.Join("\n\n", paragraphs));

    // The notes are the compiler's own words, in which backquotes are markup. A comment is shown as it was written.
    private static IEnumerable<string> Paragraphs(SymbolInfo symbol, bool inMarkdown)
    {
        string comment = symbol.Documentation?.ReplaceLineEndings("\n") ?? "";
        IEnumerable<string> paragraphs = inMarkdown
            ? symbol.Notes.Prepend(comment).Select(Markdown.Escaped)
            : symbol.Notes.Select(note => note.Replace("`", "", StringComparison.Ordinal)).Prepend(comment);
        return paragraphs.Where(text => text.Length > 0);
    }
}
