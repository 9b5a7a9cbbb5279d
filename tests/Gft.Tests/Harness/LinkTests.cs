using System.Text.RegularExpressions;

namespace Gft.Tests.Harness;

public sealed class LinkTests
{
    public static TheoryData<string> Pages => [.. Repository.Files("docs", "*.md").Prepend("README.md")];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_leads_somewhere(string page)
    {
        string path = Repository.PathOf(page);
        string prose = Regex.Replace(File.ReadAllText(path), "```.*?```|`[^`\n]*`", "", RegexOptions.Singleline);
        Assert.All(Regex.Matches(prose, @"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)"), link =>
        {
            string target = link.Groups[1].Length == 0 ? path : Path.Combine(Path.GetDirectoryName(path)!, link.Groups[1].Value);
            Assert.True(Path.Exists(target), link.Value);
            Assert.True(!link.Groups[2].Success || Anchors(target).Contains(link.Groups[2].Value), link.Value);
        });
    }

    [Fact]
    public void The_architecture_names_files_that_exist()
    {
        MatchCollection files = Regex.Matches(File.ReadAllText(Repository.PathOf("docs/architecture.md")), @"`([\w/]+\.cs)`");

        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.True(File.Exists(Repository.PathOf($"src/Compiler/{file.Groups[1].Value}")), file.Value));
    }

    private static IEnumerable<string> Anchors(string page) =>
        File.ReadLines(page).Where(line => line.StartsWith('#')).Select(line => Regex.Replace(line.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-'));
}
