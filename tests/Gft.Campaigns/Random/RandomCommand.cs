using System.CommandLine;
using Gft.Campaigns.RandomPrograms.Generation;

namespace Gft.Campaigns.RandomPrograms;

internal static class RandomCommand
{
    public static Command Create()
    {
        Option<bool> coverage = new("--coverage")
        {
            Description = "Count the statements of each kind that are written, accepted and run.",
        };
        Command command = new("random", "Check that every engine agrees on random well-typed programs.") { coverage };
        SeedOptions seeds = new(command, _ => ProgramGenerator.Generate);
        command.SetAction(given => given.GetValue(coverage)
            ? Worker.Cover(seeds.Programs(given))
            : seeds.Run(given, [command.Name], () => new Oracle(Ending.Capture)));
        return command;
    }
}
