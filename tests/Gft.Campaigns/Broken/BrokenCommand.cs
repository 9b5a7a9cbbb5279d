using System.CommandLine;
using Gft.Compiler.Text;

namespace Gft.Campaigns.Broken;

internal static class BrokenCommand
{
    private const int ProgressInterval = 1000;

    // Processor time, so that a busy machine is not taken for a hang.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public static Command Create()
    {
        Argument<string> target = new("target") { Description = "What takes the broken input." };
        target.AcceptOnlyFromAmong("compiler", "editor", "library");
        Option<int> from = new("--from") { Description = "The first seed." };
        Option<int> count = new("--count") { Description = "How many mutants.", DefaultValueFactory = _ => ProgressInterval };
        Command command = new("broken", "Check that broken programs and libraries give diagnostics, never a crash or a hang. Run it in the root of the checkout.") { target, from, count };
        command.SetAction(given =>
        {
            using ITarget chosen = given.GetValue(target) switch { "editor" => new EditorTarget(), "library" => new LibraryTarget(), _ => new CompilerTarget() };
            return LargeStack.Run(() => Run(new Campaign(Corpus.Load("."), chosen, Console.Out), Math.Max(0, given.GetValue(from)), given.GetValue(count)));
        });
        return command;
    }

    private static int Run(Campaign campaign, int from, int count)
    {
        using Timer watchdog = new(_ => StopIfHung(campaign), null, TimeSpan.Zero, TimeSpan.FromSeconds(1));
        for (int done = 1; done <= count; done++)
        {
            campaign.Run(from + done - 1);
            if (done % ProgressInterval == 0 || done == count)
            {
                Console.WriteLine($"{done} mutants in {Environment.CpuUsage.TotalTime.TotalSeconds:F0} s of CPU: {string.Join("; ", campaign.Counts.Select(entry => $"{entry.Value} {entry.Key}"))}");
            }
        }

        return campaign.HasFinds ? 1 : 0;
    }

    private static void StopIfHung(Campaign campaign)
    {
        if (campaign.Current is var (seed, mutant, started) && Environment.CpuUsage.TotalTime - started > Patience)
        {
            Console.WriteLine(campaign.UsesText ? $"seed {seed}, from {mutant.Original.Path}, hangs:\n{mutant.Text}" : $"seed {seed} hangs");
            Environment.Exit(1);
        }
    }
}
