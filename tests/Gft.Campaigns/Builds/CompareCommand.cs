using System.CommandLine;
using Gft.Campaigns.RandomPrograms;
using Gft.Campaigns.RandomPrograms.Generation;

namespace Gft.Campaigns.Builds;

internal static class CompareCommand
{
    public static Command Create()
    {
        Option<string> against = new("--against")
        {
            Description = "The other gftc: its program, its gftc.dll, or the folder of those.",
            Required = true,
        };
        Option<string[]> known = new("--known")
        {
            Description = "A kind of statement, as `random --coverage` lists them, on which the builds are meant to differ.",
            AllowMultipleArgumentsPerToken = true,
        };
        Command command = new("compare", "Check that another build of gftc treats random programs as this one does.")
        {
            against, known,
        };
        SeedOptions seeds = new(command, ProgramGenerator.Generate);
        command.SetAction(given =>
        {
            string path = given.GetRequiredValue(against);
            if (OtherBuild.FolderOf(path) is not { } folder)
            {
                Console.Error.WriteLine($"There is no build of gftc at {path}.");
                return 2;
            }

            string[] kinds = given.GetValue(known) ?? [];
            string[] forWorker = [command.Name, against.Name, folder, .. kinds.Select(kind => $"{known.Name}={kind}")];
            return seeds.Run(given, forWorker, () =>
                new KnownDifferences(new BuildComparer(new OtherBuild(folder), Ending.Capture), kinds));
        });
        return command;
    }
}
