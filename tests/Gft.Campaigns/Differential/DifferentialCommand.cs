using System.CommandLine;
using Gft.Campaigns.Differential.Generation;

namespace Gft.Campaigns.Differential;

internal static class DifferentialCommand
{
    public static Command Create()
    {
        Option<int> from = new("--from") { Description = "The first seed." };
        Option<int> count = new("--count") { Description = "How many seeds.", DefaultValueFactory = _ => 1 };
        Option<bool> show = new("--show") { Description = "Print every statement, and not only the findings." };
        Option<string> topic = new("--topic") { Description = "Skip the seeds of every other topic." };
        topic.AcceptOnlyFromAmong([.. CaseGenerator.Topics]);
        Command command = new("csharp", "Check that random statements print the same in GFT as in C#.")
        {
            from, count, show, topic,
        };
        command.SetAction(given =>
        {
            IEnumerable<Case> cases = Enumerable.Range(given.GetValue(from), Math.Max(0, given.GetValue(count)))
                .Select(CaseGenerator.Generate)
                .Where(item => item.Topic == (given.GetValue(topic) ?? item.Topic));
            return Run(cases, given.GetValue(show));
        });
        return command;
    }

    private static int Run(IEnumerable<Case> cases, bool showsAll)
    {
        List<Comparison> all = [.. new DifferentialRun(Ending.Capture).Compare(cases)];
        IEnumerable<Comparison> shortestFirst = all.Where(item => showsAll || item.IsFinding)
            .OrderBy(item => item.Case.Topic, StringComparer.Ordinal)
            .ThenBy(item => item.Case.Gft.Length + item.Case.Library.Length);
        foreach (Comparison comparison in shortestFirst)
        {
            Console.WriteLine(comparison);
        }

        Console.WriteLine("\n| Verdict | Typed | Through Dyn |\n|---|--:|--:|");
        foreach (Verdict verdict in Enum.GetValues<Verdict>())
        {
            ILookup<bool, Comparison> found = all.Where(item => item.Verdict == verdict).ToLookup(item => item.Case.IsDynamic);
            Console.WriteLine($"| {verdict} | {found[false].Count()} | {found[true].Count()} |");
        }

        Console.WriteLine();
        IEnumerable<Comparison> limited = all.Where(item => item.Verdict == Verdict.DocumentedLimit);
        foreach ((string words, int times) in limited.CountBy(item => $"{item.Limit!.Page}: {item.Limit.Words}"))
        {
            Console.WriteLine($"{times} by {words}");
        }

        return all.Any(item => item.IsFinding) ? 1 : 0;
    }
}
