using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Gftil;
using Gft.Compiler.Libraries;
using Gft.Compiler.Optimization;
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
}

/// <param name="Symbols">A portable PDB.</param>
public sealed record EmittedAssembly(byte[] Assembly, byte[] Symbols)
{
    /// <summary>The text of the <c>.runtimeconfig.json</c> that <c>dotnet</c> needs beside a program.</summary>
    public static string RuntimeConfig => $$"""
        {
          "runtimeOptions": {
            "tfm": "net{{Imports.Framework.ToString(2)}}",
            "rollForward": "Major",
            "framework": {
              "name": "Microsoft.NETCore.App",
              "version": "{{Imports.Framework.ToString(3)}}"
            }
          }
        }

        """;

    /// <summary>For a library, the text of the <c>.xml</c> that documents it for C#.</summary>
    public string? Documentation { get; init; }

    /// <summary>The library that has to be beside a program.</summary>
    public static string RuntimePath => typeof(GftObject).Assembly.Location;
}

/// <summary>Translates GFTIL to a .NET assembly. The same program always gives the same bytes.</summary>
public static class Emitter
{
    /// <exception cref="EmitLimitException">The program does not fit in an assembly.</exception>
    public static EmittedAssembly Emit(GftilProgram program, EmitOptions options)
    {
        Assembler assembler = AssemblerFor(program, options);
        using ModuleDefinition module = assembler.Build(options.Metadata);
        using MemoryStream assembly = new();
        using MemoryStream symbols = new();
        module.Write(assembly, new WriterParameters
        {
            DeterministicMvid = true,
            Timestamp = 0,
            SymbolStream = symbols,
            SymbolWriterProvider = new PortablePdbWriterProvider(),
        });
        return new EmittedAssembly(assembly.ToArray(), symbols.ToArray()) { Documentation = assembler.Documentation };
    }

    /// <exception cref="EmitLimitException">The program does not fit in an assembly.</exception>
    public static string PrintIl(GftilProgram program, EmitOptions options)
    {
        using ModuleDefinition module = AssemblerFor(program, options).Build(options.Metadata);
        return IlPrinter.Print(module);
    }

    private static Assembler AssemblerFor(GftilProgram program, EmitOptions options) => new(new ProgramPlan(program, options.Optimize), options.AssemblyName);
}
