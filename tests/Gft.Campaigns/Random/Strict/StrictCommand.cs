using System.CommandLine;

namespace Gft.Campaigns.RandomPrograms.Strict;

internal static class StrictCommand
{
    public static Command Create()
    {
        Command command = new("strict", "Check the promises of --strict on random programs.");
        SeedOptions seeds = new(command, _ => StrictGenerator.Generate);
        command.SetAction(given => seeds.Run(given, [command.Name], () => new StrictOracle(Ending.Capture)));
        return command;
    }
}
