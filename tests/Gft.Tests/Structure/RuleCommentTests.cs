using System.Text.RegularExpressions;
using Gft.Tests.Harness;

namespace Gft.Tests.Structure;

/// <summary>The table in docs/architecture.md that leads from the paper's rules to the code.</summary>
public sealed class RuleCommentTests
{
    [Fact]
    public void Each_file_in_the_table_names_its_rule_in_a_comment()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/architecture.md"));
        IEnumerable<string> rows = page[page.IndexOf("| Rule |", StringComparison.Ordinal)..].Split('\n').Where(line => line.StartsWith('|'));
        List<(string Rules, string File)> entries =
        [
            .. from row in rows
               from file in Regex.Matches(row, "`([^`]+)`")
               select (row.Split('|')[1].Trim().Replace(", ", "|", StringComparison.Ordinal).Replace("invoke", "inv", StringComparison.Ordinal), file.Groups[1].Value),
        ];

        Assert.NotEmpty(entries);
        Assert.All(entries, entry => Assert.Matches(
            $@"// .*\([A-Z]{{2}}({entry.Rules})", File.ReadAllText(Repository.PathOf($"src/Compiler/{entry.File}"))));
    }
}
