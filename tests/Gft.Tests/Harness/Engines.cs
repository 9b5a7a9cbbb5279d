using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Emit;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interpreter;
using Gft.Compiler.Text;

namespace Gft.Tests.Harness;

/// <summary>Compiles and runs programs in process.</summary>
public static class Engines
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    public static Compilation Compile(string source, CompilationOptions? options = null) =>
        Compilation.Create([new SourceText("test.gft", source)], options ?? new CompilationOptions());

    public static string Render(Compilation compilation) => string.Concat(compilation.Diagnostics.Select(item => DiagnosticRenderer.Render(item, colour: false) + "\n"));

    /// <summary>The translation of a program that must have no errors, once the GFTIL checker has accepted it.</summary>
    public static GftilProgram Checked(Compilation compilation)
    {
        Assert.False(compilation.HasErrors, Render(compilation));
        IReadOnlyList<string> faults = LargeStack.Run(() => GftilChecker.Check(compilation.Program!));
        Assert.True(faults.Count == 0, string.Join('\n', faults));
        return compilation.Program!;
    }

    public static Outcome Interpret(Compilation compilation, string[]? args = null, bool audit = true, string input = "") =>
        ConsoleCapture.Run(() => new Machine(Checked(compilation), new MachineOptions { Audit = audit, Debug = compilation.Options.Debug }).Run(args ?? []), input);

    /// <summary>Forces every emitted method through the JIT, and then runs the program.</summary>
    public static Outcome Execute(Compilation compilation, string[]? args = null, string input = "")
    {
        Assert.False(compilation.HasErrors, Render(compilation));
        AssemblyLoadContext context = new(null, isCollectible: true);
        context.Resolving += (_, name) =>
            compilation.References.LibraryPaths.FirstOrDefault(path => Path.GetFileNameWithoutExtension(path) == name.Name) is { } library
                ? context.LoadFromAssemblyPath(library)
                : null;
        try
        {
            Assembly assembly = Load(compilation.Emit("program"), context);
            return ConsoleCapture.Run(() => (int)assembly.EntryPoint!.Invoke(null, [args ?? []])!, input);
        }
        finally
        {
            context.Unload();
        }
    }

    public static Assembly Load(EmittedAssembly emitted, AssemblyLoadContext context)
    {
        Assembly assembly = context.LoadFromStream(new MemoryStream(emitted.Assembly), new MemoryStream(emitted.Symbols));
        foreach (Type type in assembly.GetTypes())
        {
            foreach (MethodBase method in type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared)).Where(method => !method.IsAbstract))
            {
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }

        return assembly;
    }

    /// <summary>Runs a program in the audited interpreter and as IL with and without the optimiser. All must agree.</summary>
    public static Outcome RunEverywhere(IReadOnlyList<SourceText> sources, CompilationOptions options, string[]? args = null, bool audit = true, string input = "")
    {
        Compilation compilation = Compilation.Create(sources, options);
        Outcome expected = Interpret(compilation, args, audit, input);
        foreach (Compilation variant in new[] { compilation, Compilation.Create(sources, options with { Optimize = false }) })
        {
            Outcome actual = Execute(variant, args, input);
            string engine = variant.Options.Optimize ? "optimised IL" : "unoptimised IL";
            Assert.True(
                (expected.Status, expected.Output, Failure(expected)) == (actual.Status, actual.Output, Failure(actual)),
                $"the interpreter gave\n{expected}\nbut {engine} gave\n{actual}");
        }

        return expected;
    }

    public static Outcome RunEverywhere(string source) => RunEverywhere([new SourceText("test.gft", source)], new CompilationOptions());

    // The frames under an unhandled exception depend on what the JIT has inlined.
    private static string Failure(Outcome outcome) =>
        outcome.FirstErrorLine.IndexOf("runtime error GFT2007", StringComparison.Ordinal) is var at and >= 0 ? outcome.FirstErrorLine[at..] : outcome.Error;
}
