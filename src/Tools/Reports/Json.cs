using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Gft.Tools.Reports;

internal static class Json
{
    // A report is a file of its own, never part of a page, so backticks and angle brackets can stay readable.
    private static readonly JsonSerializerOptions Options = new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Text(JsonObject document) => document.ToJsonString(Options) + "\n";

    public static JsonArray Array(IEnumerable<JsonNode?> items) => [.. items];

    public static string Word(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
