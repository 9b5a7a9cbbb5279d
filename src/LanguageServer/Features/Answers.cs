using Gft.Compiler.Semantics;
using Gft.Compiler.Text;
using Gft.LanguageServer.Protocol;
using Position = Gft.LanguageServer.Protocol.Position;
using Range = Gft.LanguageServer.Protocol.Range;

namespace Gft.LanguageServer.Features;

/// <summary>Puts the semantic model's answers into the protocol's forms.</summary>
internal static class Answers
{
    private const int TypeHint = 1;

    public static Hover? Hover(SemanticModel model, SourceText source, Position position) =>
        model.SymbolAt(source, source.OffsetOf(position)) is { } use ? new Hover(Markdown.Describe(use.Symbol), use.Span.ToRange()) : null;

    public static List<InlayHint> Hints(SemanticModel model, SourceText source, Range range)
    {
        (int start, int end) = (source.OffsetOf(range.Start), source.OffsetOf(range.End));
        return
        [
            .. model.StateChangesIn(source).Where(change => change.Offset >= start && change.Offset <= end).Select(change => new InlayHint(
                source.At(change.Offset), change.Label, change.Detail, TypeHint, PaddingLeft: true,
                PaddingRight: change.Offset < source.Text.Length && !char.IsWhiteSpace(source.Text[change.Offset]))),
        ];
    }

    /// <summary>They sort in the order given.</summary>
    public static List<CompletionItem> Completions(IEnumerable<SymbolInfo> symbols) =>
    [
        .. symbols.Select((symbol, index) =>
            new CompletionItem(symbol.Name, Numbers(symbol.Kind).Completion, symbol.Signature.Length == 0 ? null : symbol.Signature, Markdown.Remarks(symbol), $"{index:D6}")),
    ];

    public static List<DocumentSymbol> NestedSymbols(IEnumerable<OutlineEntry> outline) =>
        [.. outline.Select(entry => new DocumentSymbol(entry.Name.Text, entry.Detail, Numbers(entry.Kind).Symbol, entry.Span.ToRange(), entry.Name.ToRange(), NestedSymbols(entry.Children)))];

    public static List<SymbolInformation> FlatSymbols(IEnumerable<OutlineEntry> outline, string uri, string? container = null) =>
    [
        .. outline.SelectMany(entry => FlatSymbols(entry.Children, uri, entry.Name.Text)
            .Prepend(new SymbolInformation(entry.Name.Text, Numbers(entry.Kind).Symbol, new Location(uri, entry.Span.ToRange()), container))),
    ];

    /// <summary>The protocol's <c>CompletionItemKind</c> and <c>SymbolKind</c>.</summary>
    private static (int Completion, int Symbol) Numbers(SymbolKind kind) => kind switch
    {
        SymbolKind.Variable => (6, 13),
        SymbolKind.Constant => (21, 14),
        SymbolKind.Field => (5, 8),
        SymbolKind.Property => (10, 7),
        SymbolKind.Method => (2, 6),
        SymbolKind.Function => (3, 12),
        SymbolKind.Interface => (8, 11),
        SymbolKind.Relationship => (22, 23),
        SymbolKind.TypeParameter => (25, 26),
        SymbolKind.Namespace => (9, 3),
        SymbolKind.Keyword => (14, 20),
        _ => (7, 5),
    };
}
