using System.Text;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Gft.Tools.Casts;

namespace Gft.Tools.Reports;

/// <summary>The run-time checks as a to-do list: under each missing annotation, the checks that it causes. Those that cause most come first.</summary>
public static class CastList
{
    public static string Write(IReadOnlyList<RuntimeCheck> checks)
    {
        List<IGrouping<CheckCause, RuntimeCheck>> groups =
        [
            .. checks.SelectMany(check => check.Causes.Select(cause => (cause, check))).GroupBy(pair => pair.cause, pair => pair.check)
                .OrderByDescending(group => group.Key.IsAnnotation).ThenByDescending(group => group.Count()),
        ];
        StringBuilder text = new();
        void Line(string line) => text.Append(Printable.Text(line)).Append('\n');
        foreach (IGrouping<CheckCause, RuntimeCheck> group in groups)
        {
            Line($"{group.Key.Span}: {group.Key.Message}");
            foreach (RuntimeCheck check in group)
            {
                Line($"   {check.Span}: checks that {check.Message}");
            }
        }

        int annotations = groups.Count(group => group.Key.IsAnnotation);
        Line(checks.Count == 0 ? "no run-time checks" : $"{Spelling.Count(checks.Count, "run-time check")}; {Spelling.Count(annotations, "missing annotation")}");
        return text.ToString();
    }
}
