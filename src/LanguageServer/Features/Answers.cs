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

    public static Hover? Hover(ClientAbilities client, SemanticModel model, SourceText source, Position position) =>
        model.SymbolAt(source, source.OffsetOf(position)) is { } use
            ? new Hover(SymbolText.Describe(use.Symbol, client.HoversInMarkdown), use.Span.ToRange())
            : null;

    public static SignatureHelp? Signatures(SemanticModel model, SourceText source, Position position)
    {
        if (model.CallAt(source, source.OffsetOf(position)) is not { Callee: var callee } call)
        {
            return null;
        }

        object? remarks = SymbolText.Remarks(callee, inMarkdown: false);
        SignatureInformation Describe(SymbolInfo method) =>
            new(method.Signature, remarks, [.. method.Parameters.Select(label => new ParameterInformation(label))]);

        return new SignatureHelp([.. callee.Meanings().Select(Describe)], ActiveSignature: 0, call.Argument);
    }

    public static List<InlayHint> Hints(SemanticModel model, SourceText source, Range range)
    {
        (int start, int end) = (source.OffsetOf(range.Start), source.OffsetOf(range.End));
        return
        [
            .. model.StateChangesIn(new Span(source, start, Math.Max(start, end))).Select(change => new InlayHint(
                source.At(change.Offset), change.Label, change.Detail, TypeHint, PaddingLeft: true,
                PaddingRight: change.Offset < source.Text.Length && !char.IsWhiteSpace(source.Text[change.Offset]))),
        ];
    }

    /// <summary>They sort in the order given.</summary>
    public static List<CompletionItem> Completions(ClientAbilities client, IEnumerable<SymbolInfo> symbols) =>
    [
        .. symbols.Select((symbol, index) => new CompletionItem(
            symbol.Name,
            Numbers(symbol.Kind, client.TakesAnyCompletionKind).Completion,
            symbol.Signature.Length == 0 ? null : symbol.Signature,
            SymbolText.Remarks(symbol, client.CompletesInMarkdown),
            $"{index:D6}")),
    ];

    public static List<DocumentSymbol> NestedSymbols(ClientAbilities client, IEnumerable<OutlineEntry> outline) =>
    [
        .. outline.Where(HasName).Select(entry => new DocumentSymbol(
            entry.Name.Text,
            entry.Detail,
            Numbers(entry.Kind, client.TakesAnySymbolKind).Symbol,
            entry.Span.ToRange(),
            entry.Name.ToRange(),
            NestedSymbols(client, entry.Children))),
    ];

    public static List<SymbolInformation> FlatSymbols(ClientAbilities client, IEnumerable<OutlineEntry> outline, string uri, string? container = null)
    {
        List<SymbolInformation> symbols = [];
        foreach (OutlineEntry entry in outline.Where(HasName))
        {
            int kind = Numbers(entry.Kind, client.TakesAnySymbolKind).Symbol;
            symbols.Add(new SymbolInformation(entry.Name.Text, kind, new Location(uri, entry.Span.ToRange()), container));
            symbols.AddRange(FlatSymbols(client, entry.Children, uri, entry.Name.Text));
        }

        return symbols;
    }

    // The protocol allows no symbol without one, and a declaration that is being typed may have none yet.
    private static bool HasName(OutlineEntry entry) => !string.IsNullOrWhiteSpace(entry.Name.Text);

    /// <summary>The protocol's <c>CompletionItemKind</c> and <c>SymbolKind</c>. Its first version has them up to 18.</summary>
    private static (int Completion, int Symbol) Numbers(SymbolKind kind, bool takesAny) => kind switch
    {
        SymbolKind.Variable => (6, 13),
        SymbolKind.Constant => (takesAny ? 21 : 12, 14),
        SymbolKind.Field => (5, 8),
        SymbolKind.Property => (10, 7),
        SymbolKind.Method => (2, 6),
        SymbolKind.Function => (3, 12),
        SymbolKind.Interface => (8, 11),
        SymbolKind.Relationship when takesAny => (22, 23),
        SymbolKind.TypeParameter when takesAny => (25, 26),
        SymbolKind.Namespace => (9, 3),
        SymbolKind.Keyword => (14, takesAny ? 20 : 13),
        _ => (7, 5),
    };
}
