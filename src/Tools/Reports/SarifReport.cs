using System.Text.Json.Nodes;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Gft.Tools.Casts;
using Gft.Tools.Explanations;

namespace Gft.Tools.Reports;

/// <summary>Diagnostics and run-time checks as a SARIF 2.1.0 log that GitHub accepts. Labels and causes are related locations.</summary>
public static class SarifReport
{
    private const string CheckRule = "run-time-check";
    private const string Note = "note";

    // GitHub refuses a log that has more.
    private const int MostResults = 25_000;
    private const int MostRelated = 999;

    public static string Write(IReadOnlyList<Diagnostic> diagnostics, IReadOnlyList<RuntimeCheck> checks) => Write(diagnostics, checks, []);

    /// <param name="files">The paths of the program's files. A result that is in none of them is put at the start of the first.</param>
    public static string Write(IReadOnlyList<Diagnostic> diagnostics, IReadOnlyList<RuntimeCheck> checks, IReadOnlyList<string> files)
    {
        List<Code> codes = [.. diagnostics.Select(diagnostic => diagnostic.Code).Distinct().Order()];
        JsonObject driver = new()
        {
            ["name"] = "gftc",
            ["version"] = typeof(Compilation).Assembly.GetName().Version?.ToString(3),
            ["rules"] = Json.Array(codes.Select(RuleOf).Concat(checks.Count == 0 ? [] : [RuleOfChecks()])),
        };

        // Warnings and notes must not crowd out the errors.
        IEnumerable<Diagnostic> ordered = diagnostics.Count > MostResults ? diagnostics.OrderBy(item => item.Severity) : diagnostics;
        IEnumerable<Finding> findings = ordered.Select(item => Of(item, codes.IndexOf(item.Code))).Concat(checks.Select(check => Of(check, codes.Count)));
        SarifLocations locations = new(files);
        JsonObject run = new()
        {
            ["tool"] = new JsonObject { ["driver"] = driver },
            ["columnKind"] = "utf16CodeUnits",
            ["newlineSequences"] = new JsonArray("\r\n", "\n", "\r"),
            ["results"] = Json.Array(findings.Take(MostResults).Select(finding => Result(finding, locations))),
        };
        if (diagnostics.Count + checks.Count - MostResults is > 0 and var omitted)
        {
            JsonObject notice = new() { ["message"] = Words($"{omitted} more results are left out; `--format json` has them all") };
            run["invocations"] = new JsonArray(new JsonObject { ["executionSuccessful"] = true, ["toolExecutionNotifications"] = new JsonArray(notice) });
        }

        return Json.Text(new JsonObject
        {
            ["$schema"] = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
            ["version"] = "2.1.0",
            ["runs"] = new JsonArray(run),
        });
    }

    private static Finding Of(Diagnostic item, int rule) =>
        new(item.Id, rule, Json.Word(item.Severity), string.Join("\nhelp: ", [item.Message, .. item.Help]), item.Span, item.Labels);

    private static Finding Of(RuntimeCheck check, int rule) =>
        new(CheckRule, rule, Note, $"checks that {check.Message}", check.Span, [.. check.Causes.Select(cause => new Label(cause.Span, cause.Message))]);

    private static JsonObject RuleOf(Code code)
    {
        Explanation explanation = Explanation.Of(code);
        Severity usual = new Diagnostic(code, Span.BuiltIn, "").Severity;
        return Rule(explanation.Id, Json.Word(usual), explanation.Title, explanation.Cause, explanation.Text);
    }

    private static JsonObject RuleOfChecks() => Rule(
        CheckRule,
        Note,
        "a check is left for run time",
        "The types here do not show that the operation is safe, so it is checked when it runs, and may fail.",
        "Write a type at each related location in place of `Dyn`, and the compiler makes the check instead.");

    private static JsonObject Rule(string id, string level, string title, string description, string help) => new()
    {
        ["id"] = id,
        ["shortDescription"] = Words(title),
        ["fullDescription"] = Words(description),
        ["help"] = Words(help),
        ["defaultConfiguration"] = new JsonObject { ["level"] = level },
    };

    private static JsonObject Result(Finding finding, SarifLocations locations)
    {
        bool isInLibrary = !finding.Span.IsBuiltIn && !locations.IsOwn(finding.Span);
        List<string> lines = [Plain(isInLibrary ? $"{finding.Span}: {finding.Message}" : finding.Message)];
        JsonArray related = [];
        foreach (Label label in finding.Related.Take(MostRelated))
        {
            if (!locations.IsOwn(label.Span))
            {
                lines.Add(Plain(label.Span.IsBuiltIn ? label.Text : $"{label.Span}: {label.Text}"));
                continue;
            }

            // GitHub shows a related location only where the message links to it.
            int id = related.Count + 1;
            lines.Add($"[{Escaped(label.Text)}]({id})");
            related.Add(new JsonObject { ["id"] = id, ["physicalLocation"] = locations.Of(label.Span), ["message"] = Words(Plain(label.Text)) });
        }

        return new JsonObject
        {
            ["ruleId"] = finding.Rule,
            ["ruleIndex"] = finding.RuleIndex,
            ["level"] = finding.Level,
            ["message"] = Words(string.Join('\n', lines)),
            ["locations"] = new JsonArray(new JsonObject { ["physicalLocation"] = locations.Of(finding.Span) }),
            ["relatedLocations"] = related,
        };
    }

    // Braces are placeholders in SARIF.
    private static JsonObject Words(string text) =>
        new() { ["text"] = text.Replace("{", "{{", StringComparison.Ordinal).Replace("}", "}}", StringComparison.Ordinal) };

    // `[a](b)` is a link.
    private static string Plain(string text) => text.Contains("](", StringComparison.Ordinal) ? Escaped(text) : text;

    private static string Escaped(string text) => string.Concat(text.Select(character => character is '\\' or '[' or ']' ? $"\\{character}" : $"{character}"));

    private sealed record Finding(string Rule, int RuleIndex, string Level, string Message, Span Span, IReadOnlyList<Label> Related);
}
