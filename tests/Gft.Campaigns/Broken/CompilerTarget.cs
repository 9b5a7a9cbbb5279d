using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;

namespace Gft.Campaigns.Broken;

/// <summary>Takes a mutant as far as it goes, up to the JIT. It is never run: it may loop, or touch files and sockets.</summary>
public sealed class CompilerTarget : ITarget
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    private ReferenceSet? _framework;

    public static void Render(Compilation compilation)
    {
        foreach (Diagnostic diagnostic in compilation.Diagnostics)
        {
            string shown = DiagnosticRenderer.Render(diagnostic, colour: false);
            if (diagnostic.Code == Code.InternalError)
            {
                throw new InvalidOperationException(shown);
            }
        }
    }

    public string Examine(Mutant mutant, int seed)
    {
        Random random = new(seed);
        Compilation compilation = Compilation.Create(mutant.Sources, new CompilationOptions
        {
            Rules = mutant.Original.Rules,
            Optimize = random.Next(4) > 0,
            Debug = random.Next(8) == 0,
            LoadedReferences = _framework,
        });
        _framework = compilation.References;
        Render(compilation);
        if (compilation.Program is not { } program)
        {
            return compilation.Diagnostics.Any(diagnostic => diagnostic.Code == Code.Syntax) ? "syntax errors" : "type errors";
        }

        if (GftilChecker.Check(program) is [var fault, ..])
        {
            throw new InvalidOperationException($"the GFTIL checker refuses it: {fault}");
        }

        Jit(compilation.Emit("mutant").Assembly);
        return "compiled";
    }

    public void Dispose() => _framework = null;

    // Not collectible, because such code is always optimised, which costs more than all the rest.
    private static void Jit(byte[] image)
    {
        foreach (Type type in new AssemblyLoadContext(null).LoadFromStream(new MemoryStream(image)).GetTypes())
        {
            foreach (MethodBase method in type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared)).Where(method => !method.IsAbstract))
            {
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
            }
        }
    }
}
