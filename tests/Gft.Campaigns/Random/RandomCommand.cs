using System.CommandLine;

namespace Gft.Campaigns.RandomPrograms;

internal static class RandomCommand
{
    public const string WorkerOption = "--worker";

    public static Command Create()
    {
        Option<int> from = new("--from") { Description = "The first seed." };
        Option<int> count = new("--count") { Description = "How many seeds.", DefaultValueFactory = _ => 1 };
        Option<bool> show = new("--show") { Description = "Print each program, and again shrunk if it gives a finding." };
        Option<bool> coverage = new("--coverage") { Description = "Count the statements of each kind that are written, accepted and run." };
        Option<bool> worker = new(WorkerOption) { Hidden = true };
        Command command = new("random", "Check that every engine agrees on random well-typed programs.") { from, count, show, coverage, worker };
        command.SetAction(given =>
        {
            IEnumerable<int> seeds = Enumerable.Range(given.GetValue(from), Math.Max(0, given.GetValue(count)));
            return given.GetValue(show) ? Worker.Show(seeds)
                : given.GetValue(coverage) ? Worker.Cover(seeds)
                : given.GetValue(worker) ? Worker.Run(seeds)
                : new Supervisor(given.GetValue(from), given.GetValue(count)).Run();
        });
        return command;
    }
}
