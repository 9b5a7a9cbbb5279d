using System.CommandLine;

namespace Gft.Campaigns.RandomPrograms;

/// <summary>The options of every command that judges random programs.</summary>
internal sealed class SeedOptions
{
    public const string WorkerOption = "--worker";

    private readonly Option<int> _from = new("--from") { Description = "The first seed." };
    private readonly Option<int> _count = new("--count") { Description = "How many seeds.", DefaultValueFactory = _ => 1 };
    private readonly Option<bool> _show = new("--show")
    {
        Description = "Print each program, and again shrunk if it gives a finding.",
    };

    private readonly Option<bool> _worker = new(WorkerOption) { Hidden = true };

    private readonly Func<ParseResult, Func<int, RandomProgram>> _generator;

    /// <param name="generator">Chooses what makes a program of each seed.</param>
    public SeedOptions(Command command, Func<ParseResult, Func<int, RandomProgram>> generator)
    {
        _generator = generator;
        command.Add(_from);
        command.Add(_count);
        command.Add(_show);
        command.Add(_worker);
    }

    public IEnumerable<RandomProgram> Programs(ParseResult given) =>
        Enumerable.Range(given.GetValue(_from), Math.Max(0, given.GetValue(_count))).Select(_generator(given));

    /// <param name="command">What to give a worker process, so that it has the same judge.</param>
    public int Run(ParseResult given, string[] command, Func<IJudge> judge)
    {
        if (given.GetValue(_show))
        {
            return Worker.Show(Programs(given), judge());
        }

        return given.GetValue(_worker)
            ? Worker.Run(Programs(given), judge())
            : new Supervisor(command, given.GetValue(_from), given.GetValue(_count)).Run();
    }
}
