using Gft.Compiler;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Interpreter;
using Gft.Runtime;
using Gft.Tools.Casts;

namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>Judges a strict program: as the <see cref="Oracle"/> does, and by what <c>--strict</c> promises.</summary>
/// <param name="capture">Runs a program with the console redirected.</param>
/// <param name="fault">A fault to plant.</param>
public sealed class StrictOracle(Func<Func<int>, Ending> capture, PlantedFault? fault = null) : IJudge
{
    // The twin costs a third as much again, so only one program in this many has one.
    private const int ProgramsPerTwin = 4;

    private readonly Oracle _engines = new(capture) { Fault = fault };
    private readonly List<string> _traits = [];
    private ReferenceSet? _references;
    private ReferenceSet? _looseReferences;

    /// <summary>A word for each kind of statement that the latest program kept, and for how it ran.</summary>
    public string Describe(Accepted accepted)
    {
        IEnumerable<string> constructs = accepted.Program.Root.Descendants.Select(node => node.Construct).OfType<string>();
        string[] written = accepted.Listing.Text.Contains(", throw: ", StringComparison.Ordinal) ? ["written outcome"] : [];
        return string.Join(' ', _traits.Concat(written).Concat(constructs).Distinct().Select(trait => trait.Replace(' ', '-')));
    }

    public Finding? Examine(RandomProgram program, out Accepted? accepted)
    {
        Accepted? repaired = null;
        Finding? finding = null;
        RandomProgram sharing = program with { Options = program.Options with { LoadedReferences = _references } };
        List<TypestateException> failures = FailedChecks.In(() => finding = _engines.Examine(sharing, out repaired));
        accepted = repaired;
        _references ??= repaired?.Compilation.References;
        if (repaired is null || finding is not null)
        {
            return finding;
        }

        try
        {
            return BrokenPromise(repaired, _engines.Latest!, failures);
        }
        catch (Exception crash)
        {
            return new Finding(FindingKind.CompilerCrash, crash.GetBaseException().ToString());
        }
    }

    private Finding? BrokenPromise(Accepted accepted, Ending ending, List<TypestateException> failures)
    {
        string[] files = [.. accepted.Listing.Files.Select(file => file.Name)];
        IReadOnlyList<RuntimeCheck> casts = CheckFinder.Find(accepted.Compilation.Program!, files);
        _traits.Clear();
        _traits.Add(casts.Count == 0 ? "no casts" : "casts");
        bool writesChecks = accepted.Program.Root.Descendants.Any(node => Throwers.Checked.Contains(node.Construct));
        if (failures.Exists(FailedChecks.IsOfLoan))
        {
            _traits.Add("met a loan");
        }

        if (failures.Find(FailedChecks.IsOfClassOrPermission) is { } failed)
        {
            _traits.Add("failed a check");
            bool isAllowed = casts.Count > 0 && writesChecks;
            return isAllowed ? null : new Finding(FindingKind.StaticProgramFailsCheck, $"{failed.Site}: {failed.Message}");
        }

        if (casts.Count > 0 && !writesChecks)
        {
            return new Finding(FindingKind.UnwrittenCast, $"{casts[0].Span}: {casts[0].Message}");
        }

        if (ending.Output.Contains(Handlers.MissedMark, StringComparison.Ordinal))
        {
            return new Finding(FindingKind.MissedCatch, "an exception got past `catch (Exception)`");
        }

        return accepted.Program.Seed % ProgramsPerTwin == 0 ? CompareTwin(accepted, ending) : null;
    }

    // Without `--strict` a handler has its variables as Dyn, and a field is only lent, so the twin can fail a check of its own.
    private Finding? CompareTwin(Accepted accepted, Ending strict)
    {
        CompilationOptions options = accepted.Program.Options with { Strict = false, LoadedReferences = _looseReferences };
        Compilation twin = (accepted.Program with { Options = options }).Compile(accepted.Listing);
        _looseReferences = twin.References;
        if (twin.Program is not { } program)
        {
            _traits.Add("twin refused");
            return null;
        }

        if (GftilChecker.Check(program) is [var complaint, ..])
        {
            return new Finding(FindingKind.TwinDiffers, $"without `--strict`: {complaint}");
        }

        Ending loose = strict;
        int Interpret() => new Machine(program, new MachineOptions()).Run([]);
        List<TypestateException> failures = FailedChecks.In(() => loose = capture(Interpret));
        if (failures.Exists(failure => FailedChecks.IsOfClassOrPermission(failure) || FailedChecks.IsOfLoan(failure)))
        {
            _traits.Add("twin failed a check");
            return null;
        }

        _traits.Add("twin compared");
        return strict.FirstDifference(loose) is var (wanted, found)
            ? new Finding(FindingKind.TwinDiffers, $"with `--strict` it wrote `{wanted}`, but without it `{found}`")
            : null;
    }
}
