using System.CommandLine;
using Gft.Campaigns.RandomPrograms;
using Gft.Campaigns.RandomPrograms.Generation;
using Gft.Campaigns.RandomPrograms.Strict;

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
        Option<bool> earlier = new("--earlier")
        {
            Description = "The other build is an earlier release, so compare only the programs that it accepts.",
        };
        Option<bool> dense = new("--dense")
        {
            Description = "Use the generator of the `strict` campaign, without --strict.",
        };
        Command command = new("compare", "Check that another build of gftc treats random programs as this one does.")
        {
            against, known, earlier, dense,
        };
        SeedOptions seeds = new(command, given =>
            given.GetValue(dense) ? StrictGenerator.GenerateLoose : ProgramGenerator.Generate);
        command.SetAction(given =>
        {
            string path = given.GetRequiredValue(against);
            if (OtherBuild.FolderOf(path) is not { } folder)
            {
                Console.Error.WriteLine($"There is no build of gftc at {path}.");
                return 2;
            }

            string[] kinds = given.GetValue(known) ?? [];
            IEnumerable<string> flags = new[] { earlier, dense }.Where(given.GetValue).Select(flag => flag.Name);
            string[] forWorker = [command.Name, against.Name, folder, .. flags, .. kinds.Select(kind => $"{known.Name}={kind}")];
            IJudge Comparer(OtherBuild other) =>
                given.GetValue(earlier) ? new ReleaseComparer(other, Ending.Capture) : new BuildComparer(other, Ending.Capture);

            return seeds.Run(given, forWorker, () => new KnownDifferences(Comparer(new OtherBuild(folder)), kinds));
        });
        return command;
    }
}
