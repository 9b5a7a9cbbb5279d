using System.Reflection;
using System.Runtime.Loader;
using System.Text.RegularExpressions;
using Gft.Compiler.Emit;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interpreter;

namespace Gft.Campaigns.RandomPrograms;

/// <summary>Judges one program: the engines must be content with it, and agree.</summary>
/// <param name="capture">Runs a program with the console redirected.</param>
public sealed class Oracle(Func<Func<int>, Ending> capture) : IJudge
{
    private static readonly Regex FailedCheck = new("GFT200[1-4]", RegexOptions.Compiled);

    /// <summary>A fault to plant. With one, the GFTIL checker is left out, so that it falls to the audit and the comparison.</summary>
    public PlantedFault? Fault { get; init; }

    /// <summary>How the interpreter ended the latest program.</summary>
    public Ending? Latest { get; private set; }

    public string Describe(Accepted accepted)
    {
        string kind = IsStatic(accepted, accepted.Compilation.Program!) ? "static" : "dynamic";
        return $"{kind}-{(Latest!.Status == 0 ? "finished" : "failed")}";
    }

    public Finding? Examine(RandomProgram program, out Accepted? accepted)
    {
        accepted = null;
        try
        {
            accepted = (program with { Options = Fault?.InOptions(program.Options) ?? program.Options }).Repair();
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
            stage = FindingKind.EmitterCrash;
            GftilProgram emitted = debug ? HolderNotes.Insert(program) : program;
            return Compare(expected, emitted, optimize: false)
                ?? Compare(expected, emitted, optimize: true)
                ?? NeedlessCheck(expected, accepted, program);
        }
        catch (Exception crash)
        {
            return crash is AuditException ? new Finding(FindingKind.Audit, crash.Message) : new Finding(stage, crash.ToString());
        }
    }

    /// <summary>Deleting a statement can make a later <c>assert</c> a check. Any other check in such a program is the compiler's doing.</summary>
    public static bool IsStatic(Accepted accepted, GftilProgram program) => !accepted.Program.Profile.IsDynamic
        && !program.Functions.SelectMany(function => function.Instructions).OfType<DynamicAssert>().Any(check => check.Span.Text.StartsWith("assert", StringComparison.Ordinal));

    private static Finding? NeedlessCheck(Ending ending, Accepted accepted, GftilProgram program)
    {
        string text = ending.Output + ending.Error;
        return FailedCheck.Match(text) is { Success: true } failed && IsStatic(accepted, program)
            ? new Finding(FindingKind.StaticProgramFailsCheck, text[failed.Index..])
            : null;
    }

    private Finding? Compare(Ending expected, GftilProgram program, bool optimize)
    {
        byte[] image = Emitter.Emit(Fault?.BeforeEmitting(program) ?? program, new EmitOptions("program") { Optimize = optimize }).Assembly;

        // Not collectible: such code is never tiered, and optimising it costs more than all the rest. Workers are replaced instead.
        Assembly assembly = new AssemblyLoadContext(null).LoadFromStream(new MemoryStream(optimize ? Fault?.InOptimisedIl(image) ?? image : image));
        Ending actual = capture(() => assembly.EntryPoint!.CreateDelegate<Func<string[], int>>()([]));
        if (expected.FirstDifference(actual) is not var (wanted, found))
        {
            return null;
        }

        FindingKind kind = optimize ? FindingKind.OptimisedDiffers : FindingKind.UnoptimisedDiffers;
        return new Finding(kind, $"the interpreter wrote `{wanted}`, but the IL `{found}`");
    }
}
