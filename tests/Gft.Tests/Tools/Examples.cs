using Gft.Tests.Cli;
using Gft.Tests.Harness;

namespace Gft.Tests.Tools;

/// <summary>Runs gftc on the programs in the folder Programs.</summary>
internal static class Examples
{
    public static string Text(string name) => File.ReadAllText(Repository.PathOf($"tests/Gft.Tests/Tools/Programs/{name}.gft"));

    /// <summary>What a command that must succeed writes.</summary>
    public static string Output(string command, string source, params string[] options)
    {
        using Workspace workspace = new Workspace().With("a.gft", source);
        (int status, string output, string error) = workspace.Gftc([command, "~/a.gft", .. options]);
        Assert.True(status == 0, error);
        return output.Replace(workspace.Folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
    }
}
