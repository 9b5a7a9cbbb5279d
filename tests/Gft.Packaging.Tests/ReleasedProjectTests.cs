using Gft.Tests.Harness;

namespace Gft.Packaging.Tests;

[Collection(nameof(Installation))]
public sealed class ReleasedProjectTests(Installation installed)
{
    private const string Mark = "// prints: ";

    [Fact]
    public void A_project_of_the_first_release_builds_with_this_SDK_and_runs()
    {
        Folder project = installed.Home.Child("released project")
            .WithCopiesFrom(Repository.PathOf("tests/Gft.Tests/Libraries/Released"))
            .Replacing("Client.gftproj", "Gft.Sdk/0.1.0", $"Gft.Sdk/{Installation.Version}");

        // These are the sources of another program, which the project file knows nothing of.
        File.Delete(project["Omitted.gft"]);
        File.Delete(project["OmittedClient.gft"]);
        IEnumerable<string> expected = File.ReadLines(project["Client.gft"])
            .Where(line => line.Contains(Mark, StringComparison.Ordinal))
            .Select(line => line.Split(Mark)[1] + "\n");

        Assert.Equal(string.Concat(expected), project.Dotnet("run").Succeeds());
    }
}
