namespace Gft.Tests.Harness;

public sealed class DocumentationTests
{
    private const string Fence = "```";

    public static TheoryData<string, int> Examples
    {
        get
        {
            TheoryData<string, int> examples = [];
            foreach (string page in Repository.Files("docs", "*.md").Prepend("README.md").Where(page => File.Exists(Repository.PathOf(page))))
            {
                foreach ((int index, _) in Lines(page).Index().Where(line => line.Item.StartsWith($"{Fence}gft", StringComparison.Ordinal) && line.Item != $"{Fence}gftil"))
                {
                    examples.Add(page, index + 1);
                }
            }

            return examples;
        }
    }

    /// <summary>A block fenced as <c>gft continued</c> is run after the nearest plain <c>gft</c> block above it.</summary>
    [Theory]
    [MemberData(nameof(Examples))]
    public void Example_does_what_its_comments_say(string page, int line)
    {
        string[] lines = Lines(page);
        string text = lines[line - 1].EndsWith("continued", StringComparison.Ordinal) ? Block(lines, Array.LastIndexOf(lines, $"{Fence}gft", line - 1) + 1) : "";
        new MarkedProgram("example.gft", text + Block(lines, line)).Verify();
    }

    private static string[] Lines(string page) => File.ReadAllLines(Repository.PathOf(page));

    private static string Block(string[] lines, int start) => string.Concat(lines.Skip(start).TakeWhile(line => line != Fence).Select(line => line + "\n"));
}
