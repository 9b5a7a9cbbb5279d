using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Mono.Cecil;

namespace Gft.Compiler.Interop;

/// <summary>Makes sure that the output will name one release of .NET, and no later one through its references.</summary>
internal static class FrameworkCheck
{
    /// <summary>False, after GFT0005, unless the framework's assemblies are there.</summary>
    public static bool Finds(TargetFramework framework, DiagnosticBag diagnostics)
    {
        if (Problem(framework) is not { } problem)
        {
            return true;
        }

        Diagnostic error = new(Code.UnusableReference, Span.BuiltIn, $"cannot compile for {framework.Name}: {problem}");
        string otherwise = framework.Release == TargetFramework.Running.Release ? "" : $", or use `--framework {TargetFramework.Running.Name}`";
        diagnostics.Report(error.WithHelp($"install .NET {framework.Release}, give the folder of its reference assemblies with `--framework-directory`{otherwise}"));
        return false;
    }

    public static void ReportNewerReferences(AssemblyLoader loader, TargetFramework framework, bool isStrict, DiagnosticBag diagnostics)
    {
        foreach ((ModuleDefinition module, string path) in loader.Libraries)
        {
            int needed = module.AssemblyReferences.FirstOrDefault(name => name.Name == FrameworkLocator.CoreName)?.Version.Major ?? 0;
            if (needed > framework.Release)
            {
                Diagnostic error = new(Code.UnusableReference, Span.BuiltIn, $"`{path}` needs .NET {needed}, but this program is for {framework.Name}");
                diagnostics.Report(Strictness.Refusal(error.WithHelp($"use `--framework net{needed}.0`"), isStrict), path);
            }
        }
    }

    private static string? Problem(TargetFramework framework)
    {
        if (framework.Directory is not { } directory)
        {
            return framework.IsInstalled ? null : "neither its reference pack nor its runtime is installed";
        }

        return ReleaseIn(directory) switch
        {
            null => $"`{directory}` has no readable {FrameworkLocator.CoreName}.dll",
            int release when release != framework.Release => $"the assemblies in `{directory}` are those of .NET {release}",
            _ => null,
        };
    }

    private static int? ReleaseIn(string directory)
    {
        try
        {
            using ModuleDefinition core = ModuleDefinition.ReadModule(Path.Combine(directory, $"{FrameworkLocator.CoreName}.dll"));
            return core.Assembly?.Name.Version.Major;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Mono.Cecil has no one exception for damaged metadata.
            return null;
        }
    }
}
