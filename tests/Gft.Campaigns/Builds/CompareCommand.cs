using System.CommandLine;
using Gft.Campaigns.RandomPrograms;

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
        Command command = new("compare", "Check that another build of gftc treats random programs as this one does.") { against };
        SeedOptions seeds = new(command);
        command.SetAction(given =>
        {
            string path = given.GetRequiredValue(against);
            if (OtherBuild.FolderOf(path) is not { } folder)
            {
                Console.Error.WriteLine($"There is no build of gftc at {path}.");
                return 2;
            }

            string[] forWorker = [command.Name, against.Name, folder];
            return seeds.Run(given, forWorker, () => new BuildComparer(new OtherBuild(folder), Ending.Capture));
        });
        return command;
    }
}
