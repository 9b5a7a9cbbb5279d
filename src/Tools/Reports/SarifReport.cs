using System.Text.Json.Nodes;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Gft.Tools.Casts;
using Gft.Tools.Explanations;

namespace Gft.Tools.Reports;

/// <summary>Diagnostics and run-time checks as a SARIF 2.1.0 log. Labels and causes are related locations.</summary>
public static class SarifReport
{
    private const string CheckRule = "run-time-check";

    public static string Write(IReadOnlyList<Diagnostic> diagnostics, IReadOnlyList<RuntimeCheck> checks)
    {
        List<Code> codes = [.. diagnostics.Select(diagnostic => diagnostic.Code).Distinct().Order()];
        JsonObject driver = new()
        {
            ["name"] = "gftc",
            ["version"] = typeof(Compilation).Assembly.GetName().Version?.ToString(3),
            ["rules"] = Json.Array(codes.Select(code => Rule(Explanation.Of(code))).Concat(checks.Count == 0 ? [] : [RuleOfChecks()])),
        };
        IEnumerable<JsonObject> results =
        [
            .. diagnostics.Select(item => Result(
                (item.Id, codes.IndexOf(item.Code)), Json.Word(item.Severity), string.Join("\nhelp: ", [item.Message, .. item.Help]), item.Span, item.Labels)),
            .. checks.Select(check => Result(
                (CheckRule, codes.Count),
                "note",
                $"checks that {check.Message}; cause: {string.Join("; ", check.Causes.Select(cause => cause.Message))}",
                check.Span,
                check.Causes.Select(cause => new Label(cause.Span, cause.Message)))),
        ];
        JsonObject run = new() { ["tool"] = new JsonObject { ["driver"] = driver }, ["columnKind"] = "utf16CodeUnits", ["results"] = Json.Array(results) };
        return Json.Text(new JsonObject
        {
            ["$schema"] = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
            ["version"] = "2.1.0",
            ["runs"] = new JsonArray(run),
        });
    }

    private static JsonObject Rule(Explanation explanation) => Rule(explanation.Id, explanation.Title, explanation.Cause, explanation.Text);

    private static JsonObject RuleOfChecks() => Rule(
        CheckRule,
        "a check is left for run time",
        "The types here do not show that the operation is safe, so it is checked when it runs, and may fail.",
        "Write a type at each related location in place of `Dyn`, and the compiler makes the check instead.");

    private static JsonObject Rule(string id, string title, string description, string help) =>
        new() { ["id"] = id, ["shortDescription"] = Words(title), ["fullDescription"] = Words(description), ["help"] = Words(help) };

    private static JsonObject Result((string Id, int Index) rule, string level, string message, Span span, IEnumerable<Label> related) => new()
    {
        ["ruleId"] = rule.Id,
        ["ruleIndex"] = rule.Index,
        ["level"] = level,
        ["message"] = Message(message),
        ["locations"] = Json.Array(span.IsBuiltIn ? [] : [new JsonObject { ["physicalLocation"] = Physical(span) }]),
        ["relatedLocations"] = Json.Array(related.Where(label => !label.Span.IsBuiltIn).Select((label, i) =>
            new JsonObject { ["id"] = i + 1, ["physicalLocation"] = Physical(label.Span), ["message"] = Message(label.Text) })),
    };

    // Braces are placeholders in SARIF, and `[a](b)` is a link.
    private static JsonObject Words(string text) => new() { ["text"] = text.Replace("{", "{{", StringComparison.Ordinal).Replace("}", "}}", StringComparison.Ordinal) };

    private static JsonObject Message(string text) =>
        Words(text.Contains("](", StringComparison.Ordinal) ? text.Replace("[", @"\[", StringComparison.Ordinal).Replace("]", @"\]", StringComparison.Ordinal) : text);

    private static JsonObject Physical(Span span) => new()
    {
        ["artifactLocation"] = new JsonObject { ["uri"] = UriOf(span.Source.Path) },
        ["region"] = new JsonObject
        {
            ["startLine"] = span.Position.Line,
            ["startColumn"] = span.Position.Column,
            ["endLine"] = span.Source.PositionOf(span.End).Line,
            ["endColumn"] = span.Source.PositionOf(span.End).Column,
        },
    };

    private static string UriOf(string path)
    {
        string escaped = string.Join('/', path.Split([Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar]).Select(Uri.EscapeDataString));
        return !Path.IsPathFullyQualified(path) ? escaped : OperatingSystem.IsWindows() ? new Uri(path).AbsoluteUri : $"file://{escaped}";
    }
}
