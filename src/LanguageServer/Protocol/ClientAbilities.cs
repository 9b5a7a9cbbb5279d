using System.Text.Json;

namespace Gft.LanguageServer.Protocol;

/// <summary>What the client said in <c>initialize</c> that it can do. What it did not say, it cannot.</summary>
internal sealed class ClientAbilities(JsonElement initialize)
{
    public bool WatchesFiles { get; } = IsTrue(initialize, "workspace.didChangeWatchedFiles.dynamicRegistration");

    public bool RefreshesHints { get; } = IsTrue(initialize, "workspace.inlayHint.refreshSupport");

    public bool NestsSymbols { get; } = IsTrue(initialize, "textDocument.documentSymbol.hierarchicalDocumentSymbolSupport");

    public bool ShowsRelatedPlaces { get; } = IsTrue(initialize, "textDocument.publishDiagnostics.relatedInformation");

    public bool HoversInMarkdown { get; } = PrefersMarkdown(initialize, "textDocument.hover.contentFormat");

    public bool CompletesInMarkdown { get; } = PrefersMarkdown(initialize, "textDocument.completion.completionItem.documentationFormat");

    // A client that lists the kinds it knows promises to bear any other. One that does not knows only those of the first protocol.
    public bool TakesAnySymbolKind { get; } = IsList(initialize, "textDocument.documentSymbol.symbolKind.valueSet");

    public bool TakesAnyCompletionKind { get; } = IsList(initialize, "textDocument.completion.completionItemKind.valueSet");

    /// <summary>The process that started the server, if it says.</summary>
    public int? ProcessId { get; } = Member(initialize, "processId") is { ValueKind: JsonValueKind.Number } id && id.TryGetInt32(out int number) ? number : null;

    private static bool IsTrue(JsonElement initialize, string path) => Capability(initialize, path).ValueKind == JsonValueKind.True;

    private static bool IsList(JsonElement initialize, string path) => Capability(initialize, path).ValueKind == JsonValueKind.Array;

    // The formats are in the order of preference.
    private static bool PrefersMarkdown(JsonElement initialize, string path) =>
        IsList(initialize, path)
        && Capability(initialize, path).EnumerateArray().Select(format => format.ToString())
            .FirstOrDefault(format => format is MarkupContent.Markdown or MarkupContent.PlainText) == MarkupContent.Markdown;

    private static JsonElement Capability(JsonElement initialize, string path) => $"capabilities.{path}".Split('.').Aggregate(initialize, Member);

    private static JsonElement Member(JsonElement outer, string name) =>
        outer.ValueKind == JsonValueKind.Object && outer.TryGetProperty(name, out JsonElement inner) ? inner : default;
}
