using System.Text.Json;

namespace Gft.LanguageServer.Protocol;

/// <summary>What the client said in <c>initialize</c> that it can do.</summary>
internal sealed record ClientAbilities(bool WatchesFiles, bool RefreshesHints, bool NestsSymbols)
{
    public static ClientAbilities Read(JsonElement initialize) => new(
        Has(initialize, "workspace", "didChangeWatchedFiles", "dynamicRegistration"),
        Has(initialize, "workspace", "inlayHint", "refreshSupport"),
        Has(initialize, "textDocument", "documentSymbol", "hierarchicalDocumentSymbolSupport"));

    private static bool Has(JsonElement initialize, params string[] path) =>
        path.Prepend("capabilities")
            .Aggregate(initialize, (outer, name) => outer.ValueKind == JsonValueKind.Object && outer.TryGetProperty(name, out JsonElement inner) ? inner : default)
            .ValueKind == JsonValueKind.True;
}
