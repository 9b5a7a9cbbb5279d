using System.Runtime.InteropServices;

namespace Gft.Compiler.Interop;

/// <summary>Finds the assemblies that describe .NET, from the runtime that the compiler itself runs on.</summary>
internal static class FrameworkLocator
{
    public static string RuntimeDirectory => RuntimeEnvironment.GetRuntimeDirectory();

    /// <summary>The SDK's reference assemblies; without an SDK, the runtime's own.</summary>
    public static string Find()
    {
        string packs = Path.GetFullPath(Path.Combine(RuntimeDirectory, "..", "..", "..", "packs", "Microsoft.NETCore.App.Ref"));
        string release = $"{Environment.Version.Major}.{Environment.Version.Minor}";

        // Every patch of a release has the same API.
        foreach (string pack in Directory.Exists(packs) ? Directory.GetDirectories(packs, $"{release}.*") : [])
        {
            string directory = Path.Combine(pack, "ref", $"net{release}");
            if (File.Exists(Path.Combine(directory, "System.Runtime.dll")))
            {
                return directory;
            }
        }

        return RuntimeDirectory;
    }
}
