using Gft.Tests.Harness;
using Gft.Tools.Explanations;

namespace Gft.Tests.Tools;

public sealed class GeneratedFileTests
{
    [Fact]
    public void The_page_of_errors_is_current() => AssertCurrent("docs/errors.md", Explanation.Page());

    [Fact]
    public void The_picture_in_the_readme_is_current() =>
        AssertCurrent("docs/images/file-protocol.svg", Examples.Output("diagram", Examples.Text("file-protocol"), "--format", "svg"));

    private static void AssertCurrent(string file, string generated)
    {
        if (Environment.GetEnvironmentVariable("GFT_UPDATE") == "1")
        {
            File.WriteAllText(Repository.PathOf(file), generated);
        }

        Assert.True(File.ReadAllText(Repository.PathOf(file)) == generated, $"{file} is out of date; run: GFT_UPDATE=1 dotnet test --filter {nameof(GeneratedFileTests)}");
    }
}
