using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Libraries;
using Gft.Compiler.Optimization;
using Gft.Compiler.Text;
using Gft.Runtime;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit;

public sealed record EmitOptions(string AssemblyName)
{
    /// <summary>When false, every hierarchy is tracked and every step is emitted as it stands.</summary>
    public bool Optimize { get; init; } = true;

    /// <summary>For a library, what it carries for GFT programs.</summary>
    public LibraryMetadata? Metadata { get; init; }

    public TargetFramework Framework { get; init; } = TargetFramework.Default;

    public OutputOptions Output { get; init; } = new();

    /// <summary>The program's own files. The PDB holds a copy of any other that its code comes from.</summary>
    internal IReadOnlyList<SourceText> Sources { get; init; } = [];

    /// <summary>The assemblies given with <c>-r</c>, whose versions the references to them carry.</summary>
    internal IReadOnlyList<AssemblyNameReference> Libraries { get; init; } = [];
}

/// <param name="Symbols">A portable PDB.</param>
public sealed record EmittedAssembly(byte[] Assembly, byte[] Symbols)
{
    /// <summary>The text of the <c>.runtimeconfig.json</c> of a program for the default framework.</summary>
    public static string RuntimeConfig => RuntimeConfigFor(TargetFramework.Default);

    /// <summary>For a library, the text of the <c>.xml</c> that documents it for C#.</summary>
    public string? Documentation { get; init; }

    /// <summary>The library that has to be beside a program.</summary>
    public static string RuntimePath => typeof(GftObject).Assembly.Location;

    /// <summary>The text of the <c>.runtimeconfig.json</c> that <c>dotnet</c> needs beside a program.</summary>
    public static string RuntimeConfigFor(TargetFramework framework) => $$"""
        {
          "runtimeOptions": {
            "tfm": "{{framework.Name}}",
            "rollForward": "Major",
            "framework": {
              "name": "Microsoft.NETCore.App",
              "version": "{{framework.AssemblyVersion.ToString(3)}}"
            }
          }
        }

        """;
}

/// <summary>Translates GFTIL to a .NET assembly. The same program always gives the same bytes.</summary>
public static class Emitter
{
    /// <exception cref="EmitLimitException">The program does not fit in an assembly.</exception>
    public static EmittedAssembly Emit(GftilProgram program, EmitOptions options)
    {
        Assembler assembler = AssemblerFor(program, options);
        using ModuleDefinition module = assembler.Build(options.Metadata);
        if (options.Output.SourceLink is { } json)
        {
            module.CustomDebugInformations.Add(new SourceLinkDebugInformation(json));
        }

        (byte[] assembly, byte[] symbols) = new ImageWriter(options.Output.EmbedsSymbols).Write(module);
        return new EmittedAssembly(assembly, symbols) { Documentation = assembler.Documentation };
    }

    /// <exception cref="EmitLimitException">The program does not fit in an assembly.</exception>
    public static string PrintIl(GftilProgram program, EmitOptions options)
    {
        using ModuleDefinition module = AssemblerFor(program, options).Build(options.Metadata);
        return IlPrinter.Print(module);
    }

    private static Assembler AssemblerFor(GftilProgram program, EmitOptions options) => new(OptimizationPasses.Plan(program, options.Optimize), options);
}
