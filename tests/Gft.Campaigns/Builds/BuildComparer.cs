using System.Runtime.Loader;
using Gft.Campaigns.RandomPrograms;
using Gft.Compiler;

namespace Gft.Campaigns.Builds;

/// <summary>Judges a program by whether this build and another give the same diagnostics, and run it alike.</summary>
/// <param name="capture">Runs a program with the console redirected.</param>
public sealed class BuildComparer(OtherBuild other, Func<Func<int>, Ending> capture) : IJudge
{
    /// <summary>Warnings that a later build may add to a program, which runs as it did.</summary>
    private static readonly string[] AddedWarnings = ["GFT3003", "GFT3007"];

    public string Describe(Accepted accepted) => "same";

    public Finding? Examine(RandomProgram program, out Accepted? accepted)
    {
        accepted = null;
        try
        {
            // Every round of the repair is compared, so that the builds also meet programs with errors.
            List<string> differences = [];
            OtherCompilation? theirs = null;
            Accepted? repaired = program.Repair((listing, ours) =>
            {
                theirs = other.Compile(listing, program.Options);
                differences.AddRange(Differences(listing, ours, theirs));
            });

            bool bothAccept = repaired is not null && !theirs!.HasErrors;
            string[] inRunning = bothAccept ? InRunning(repaired!.Compilation, theirs!, capture) : [];
            if (differences.Count > 0)
            {
                string all = string.Join("; ", differences.Distinct().Concat(inRunning));
                return new Finding(FindingKind.OtherBuildReportsOtherwise, all);
            }

            accepted = repaired;
            return inRunning is [var difference] ? new Finding(FindingKind.OtherBuildRunsOtherwise, difference) : null;
        }
        catch (Exception crash)
        {
            return new Finding(FindingKind.CompilerCrash, crash.GetBaseException().ToString());
        }
    }

    internal static string[] InRunning(Compilation ours, OtherCompilation theirs, Func<Func<int>, Ending> capture)
    {
        MemoryStream image = new(ours.Emit("program").Assembly);
        Func<string[], int> main = new AssemblyLoadContext(null).LoadFromStream(image)
            .EntryPoint!.CreateDelegate<Func<string[], int>>();
        return capture(() => main([])).FirstDifference(capture(theirs.Run)) is var (here, there)
            ? [$"this build wrote `{here}`, but the other `{there}`"]
            : [];
    }

    private static IEnumerable<string> Differences(Listing listing, Compilation compilation, OtherCompilation theirs)
    {
        List<Report> ours = Report.Of(compilation);
        IEnumerable<Report> added = ours.Except(theirs.Reports).Where(report => !AddedWarnings.Contains(report.Id));
        return added.Select(report => $"only this build gives {report.Quote(listing)}")
            .Concat(theirs.Reports.Except(ours).Select(report => $"only the other gives {report.Quote(listing)}"));
    }
}
