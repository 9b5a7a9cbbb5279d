using Gft.Campaigns.RandomPrograms;
using Gft.Compiler;
using Gft.Compiler.Interop;

namespace Gft.Campaigns.Builds;

/// <summary>
/// Judges a program by the promise of compatibility: what an earlier release accepts, this build accepts and runs alike.
/// This build may accept more, so it is the release's errors that decide what is deleted.
/// </summary>
/// <param name="capture">Runs a program with the console redirected.</param>
public sealed class ReleaseComparer(OtherBuild release, Func<Func<int>, Ending> capture) : IJudge
{
    // Without `--strict`, this is the one warning that `--warnings-as-errors` promotes.
    private const string PromotedWarning = "GFT3001";

    private ReferenceSet? _references;

    public string Describe(Accepted accepted) => "same";

    public Finding? Examine(RandomProgram program, out Accepted? accepted)
    {
        accepted = null;
        try
        {
            for (int round = 0; round <= RandomProgram.MostRepairs; round++)
            {
                Listing listing = program.List();
                OtherCompilation theirs = release.Compile(listing, program.Options);
                if (!theirs.HasErrors)
                {
                    return Compare(program, listing, theirs, out accepted);
                }

                IEnumerable<Report> errors = theirs.Reports.Where(report => !report.IsWarning);
                program = program.Without(listing, errors.Select(error => (error.File, error.Line)));
            }

            return null;
        }
        catch (Exception crash)
        {
            return new Finding(FindingKind.CompilerCrash, crash.GetBaseException().ToString());
        }
    }

    private Finding? Compare(RandomProgram program, Listing listing, OtherCompilation theirs, out Accepted accepted)
    {
        RandomProgram sharing = program with { Options = program.Options with { LoadedReferences = _references } };
        Compilation ours = sharing.Compile(listing);
        _references = ours.References;
        accepted = new Accepted(program, listing, ours);
        if (Report.Of(ours).Except(theirs.Reports).FirstOrDefault(Breaks) is { } added)
        {
            return new Finding(FindingKind.OtherBuildReportsOtherwise, $"only this build gives {added.Quote(listing)}");
        }

        return BuildComparer.InRunning(ours, theirs, capture) is [var difference]
            ? new Finding(FindingKind.OtherBuildRunsOtherwise, difference)
            : null;
    }

    private static bool Breaks(Report report) => !report.IsWarning || report.Id == PromotedWarning;
}
