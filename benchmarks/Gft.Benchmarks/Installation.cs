namespace Gft.Benchmarks;

/// <summary>Packs and installs the tool as a user would, from the checkout that is the current folder.</summary>
internal static class Installation
{
    /// <summary>Gives the path of the executable.</summary>
    public static string Into(DirectoryInfo scratch)
    {
        (string packages, string tool) = (Path.Combine(scratch.FullName, "packages"), Path.Combine(scratch.FullName, "tool"));
        CompileTimeBenchmarks.Run("dotnet", "pack", "src/Cli", "-c", "Release", "-o", packages);
        CompileTimeBenchmarks.Run("dotnet", "tool", "install", "gftc", "--tool-path", tool, "--source", packages);
        return Path.Combine(tool, "gftc");
    }
}
