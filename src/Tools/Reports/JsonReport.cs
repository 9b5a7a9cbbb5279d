using System.Text.Json.Nodes;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Gft.Tools.Casts;

namespace Gft.Tools.Reports;

/// <summary>Diagnostics and run-time checks as one JSON object; docs/tools.md gives its shape.</summary>
public static class JsonReport
{
    /// <param name="checks">Null if they were not looked for.</param>
    public static string Write(IReadOnlyList<Diagnostic> diagnostics, IReadOnlyList<RuntimeCheck>? checks)
    {
        JsonObject report = new() { ["diagnostics"] = Json.Array(diagnostics.Select(Of)) };
        if (checks is not null)
        {
            report["checks"] = Json.Array(checks.Select(Of));
        }

        return Json.Text(report);
    }

    private static JsonObject Of(Diagnostic diagnostic) => new()
    {
        ["code"] = diagnostic.Id,
        ["severity"] = Json.Word(diagnostic.Severity),
        ["message"] = diagnostic.Message,
        ["location"] = Of(diagnostic.Span),
        ["labels"] = Json.Array(diagnostic.Labels.Select(label => new JsonObject { ["message"] = label.Text, ["location"] = Of(label.Span) })),
        ["help"] = Json.Array(diagnostic.Help.Select(help => JsonValue.Create(help))),
    };

    private static JsonObject Of(RuntimeCheck check) => new()
    {
        ["kind"] = Json.Word(check.Kind),
        ["message"] = $"checks that {check.Message}",
        ["location"] = Of(check.Span),
        ["causes"] = Json.Array(check.Causes.Select(cause => new JsonObject { ["kind"] = Json.Word(cause.Kind), ["message"] = cause.Message, ["location"] = Of(cause.Span) })),
    };

    private static JsonObject? Of(Span span) => span.IsBuiltIn ? null : new()
    {
        ["file"] = span.Source.Path,
        ["line"] = span.Position.Line,
        ["column"] = span.Position.Column,
        ["endLine"] = span.Source.PositionOf(span.End).Line,
        ["endColumn"] = span.Source.PositionOf(span.End).Column,
    };
}
