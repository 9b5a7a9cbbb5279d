using System.Runtime.InteropServices;

namespace Gft.Compiler.Interop;

/// <summary>Finds the assemblies that describe one release of .NET.</summary>
/// <param name="RuntimeDirectory">The folder of the runtime that the compiler runs on. The installation is around it.</param>
/// <param name="RunningRelease">The major version of that runtime.</param>
internal sealed record FrameworkLocator(string RuntimeDirectory, int RunningRelease)
{
    public const string CoreName = "System.Runtime";

    private const string Pack = "Microsoft.NETCore.App.Ref";

    public static FrameworkLocator OfProcess { get; } = new(RuntimeEnvironment.GetRuntimeDirectory(), Environment.Version.Major);

    /// <summary>NuGet's folder of packages. An SDK puts there the reference packs of the releases before its own.</summary>
    public string? Packages { get; init; }

    /// <summary>The reference assemblies; without them, a runtime's own. Null if the release is not installed.</summary>
    public string? Find(TargetFramework framework)
    {
        string root = Path.GetFullPath(Path.Combine(RuntimeDirectory, "..", "..", ".."));
        string inPack = Path.Combine("ref", framework.Name);
        if (Patch(Path.Combine(root, "packs", Pack), framework, inPack) is { } pack)
        {
            return pack;
        }

        if (framework.Release == RunningRelease)
        {
            return RuntimeDirectory;
        }

        return Patch(Path.Combine(Packages ?? UsersPackages(), Pack.ToLowerInvariant()), framework, inPack)
            ?? Patch(Path.Combine(root, "shared", "Microsoft.NETCore.App"), framework, "");
    }

    private static string UsersPackages() => Environment.GetEnvironmentVariable("NUGET_PACKAGES") is { Length: > 0 } chosen
        ? chosen
        : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");

    // Every patch of a release has the same API, but a preview may not.
    private static string? Patch(string versions, TargetFramework framework, string below)
    {
        string? preview = null;
        foreach (string version in Directory.Exists(versions) ? Directory.GetDirectories(versions, $"{framework.Release}.0.*") : [])
        {
            string directory = Path.Combine(version, below);
            if (!File.Exists(Path.Combine(directory, $"{CoreName}.dll")))
            {
                continue;
            }

            if (!Path.GetFileName(version).Contains('-'))
            {
                return directory;
            }

            preview = string.CompareOrdinal(directory, preview) > 0 ? directory : preview;
        }

        return preview;
    }
}
