using System.Reflection;
using System.Runtime.Loader;
using System.Text.RegularExpressions;
using Gft.Compiler.Emit;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interpreter;

namespace Gft.Campaigns.RandomPrograms;

public enum FindingKind
{
    CompilerCrash,
    GftilChecker,
    Audit,
    InterpreterCrash,
    EmitterCrash,
    UnoptimisedDiffers,
    OptimisedDiffers,
    StaticProgramFailsCheck,
}

public sealed record Finding(FindingKind Kind, string Detail);

/// <summary>Judges one program: the engines must be content with it, and agree.</summary>
/// <param name="capture">Runs a program with the console redirected.</param>
public sealed class Oracle(Func<Func<int>, Ending> capture)
{
    private static readonly Regex FailedCheck = new("GFT200[1-4]", RegexOptions.Compiled);

    /// <summary>A fault to plant. With one, the GFTIL checker is left out, so that it falls to the audit and the comparison.</summary>
    public PlantedFault? Fault { get; init; }

    /// <summary>How the interpreter ended the latest program.</summary>
    public Ending? Latest { get; private set; }

    /// <summary>Repairs the program, and judges what is left.</summary>
    public Finding? Examine(RandomProgram program, out Accepted? accepted)
    {
        accepted = null;
        try
        {
            accepted = program.Repair();
        }
        catch (Exception crash)
        {
            return new Finding(FindingKind.CompilerCrash, crash.GetBaseException().ToString());
        }

        return accepted is null ? null : Examine(accepted);
    }

    public Finding? Examine(Accepted accepted)
    {
        FindingKind stage = FindingKind.CompilerCrash;
        try
        {
            GftilProgram program = accepted.Compilation.Program!;
            if (Fault is null && GftilChecker.Check(program) is [var first, ..])
            {
                return new Finding(FindingKind.GftilChecker, first);
            }

            Fault?.InTranslation(program);
            stage = FindingKind.InterpreterCrash;
            bool debug = accepted.Program.Profile.Debug;
            Ending expected = Latest = capture(() => new Machine(program, new MachineOptions { Audit = true, Debug = debug }).Run([]));
            if (FailedCheck.Match(expected.Output + expected.Error) is { Success: true } failed && IsStatic(accepted, program))
            {
                return new Finding(FindingKind.StaticProgramFailsCheck, (expected.Output + expected.Error)[failed.Index..]);
            }

            stage = FindingKind.EmitterCrash;
            program = debug ? HolderNotes.Insert(program) : program;
            return Compare(expected, program, optimize: false) ?? Compare(expected, program, optimize: true);
        }
        catch (Exception crash)
        {
            return crash is AuditException ? new Finding(FindingKind.Audit, crash.Message) : new Finding(stage, crash.ToString());
        }
    }

    /// <summary>Deleting a statement can make a later <c>assert</c> a check. Any other check in such a program is the compiler's doing.</summary>
    public static bool IsStatic(Accepted accepted, GftilProgram program) => !accepted.Program.Profile.IsDynamic
        && !program.Functions.SelectMany(function => function.Instructions).OfType<DynamicAssert>().Any(check => check.Span.Text.StartsWith("assert", StringComparison.Ordinal));

    // The frames under an unhandled exception depend on what the JIT has inlined.
    private static Ending WithoutFrames(Ending ending) => ending.Error.IndexOf("runtime error GFT2007", StringComparison.Ordinal) is var at and >= 0
        ? ending with { Error = ending.Error[at..].Split('\n')[0] }
        : ending;

    private static string Difference(Ending expected, Ending actual)
    {
        static IEnumerable<string> Lines(Ending ending) => $"{ending.Output}{ending.Error}exit status {ending.Status}".Split('\n');
        (string wanted, string found) = Lines(expected).Zip(Lines(actual)).FirstOrDefault(pair => pair.First != pair.Second);
        return $"the interpreter wrote `{wanted}`, but the IL `{found}`";
    }

    private Finding? Compare(Ending expected, GftilProgram program, bool optimize)
    {
        byte[] image = Emitter.Emit(Fault?.BeforeEmitting(program) ?? program, new EmitOptions("program") { Optimize = optimize }).Assembly;

        // Not collectible: such code is never tiered, and optimising it costs more than all the rest. Workers are replaced instead.
        Assembly assembly = new AssemblyLoadContext(null).LoadFromStream(new MemoryStream(optimize ? Fault?.InOptimisedIl(image) ?? image : image));
        Ending actual = capture(() => assembly.EntryPoint!.CreateDelegate<Func<string[], int>>()([]));
        return WithoutFrames(expected) == WithoutFrames(actual) ? null
            : new Finding(optimize ? FindingKind.OptimisedDiffers : FindingKind.UnoptimisedDiffers, Difference(WithoutFrames(expected), WithoutFrames(actual)));
    }
}
