using System.Globalization;
using System.Xml.Linq;
using Gft.Tests.Cli;
using Gft.Tools.Diagrams;

namespace Gft.Tests.Tools;

public sealed class DiagramTests
{
    [Theory]
    [InlineData("protocols", "mermaid")]
    [InlineData("protocols", "dot")]
    [InlineData("protocols", "svg")]
    [InlineData("orders", "mermaid")]
    [InlineData("orders", "dot")]
    [InlineData("orders", "svg")]
    [InlineData("university", "mermaid")]
    [InlineData("university", "dot")]
    [InlineData("university", "svg")]
    public Task Draws(string program, string format) =>
        Verify(Examples.Output("diagram", Examples.Text(program), "--format", format)).UseTextForParameters($"{program}_{format}");

    [Theory]
    [InlineData("protocols", "Full", "Shop.Box", "Cursor")]
    [InlineData("protocols", "Shop.OnRow", "Shop.Cursor", "Box")]
    [InlineData("university", "Graduate", "Resits", "Teaches")]
    [InlineData("university", "Teaches", "Lecturer", "Student")]
    public void Any_name_in_a_hierarchy_picks_it(string program, string name, string drawn, string leftOut)
    {
        string diagram = Examples.Output("diagram", Examples.Text(program), "--hierarchy", name);
        Assert.Contains(drawn, diagram, StringComparison.Ordinal);
        Assert.DoesNotContain(leftOut, diagram, StringComparison.Ordinal);
    }

    [Fact]
    public void A_generic_is_drawn_once_however_it_is_instantiated()
    {
        string source = Examples.Text("protocols");
        Assert.Equal(Examples.Output("diagram", source), Examples.Output("diagram", $"{source}new Empty<int>().put(1); new Empty<string>().wait_for(2);"));
    }

    [Fact]
    public void Names_stay_text_in_every_format()
    {
        const string Name = "a\"<b>&c\\ #;\n";
        DiagramNode node = new("n1", Name.TrimEnd(), NodeKind.State);
        Diagram diagram = new([node], [new DiagramEdge(node, node, EdgeKind.Transition, ["direction LR"])]);
        Assert.Equal("stateDiagram-v2\n    state \"a#34;#60;b#62;#38;c#92; #35;#59;\" as n1\n    n1 --> n1 : direction#32;LR\n", MermaidWriter.Write(diagram));
        Assert.Contains("label=\"a\\\"<b>&amp;c\\\\ #;\"", DotWriter.Write(diagram), StringComparison.Ordinal);
        Assert.Contains(XDocument.Parse(SvgWriter.Write(diagram)).Descendants(), element => element.Name.LocalName == "text" && element.Value == Name.TrimEnd());
    }

    [Theory]
    [InlineData("a.mmd", "stateDiagram-v2")]
    [InlineData("a.dot", "digraph")]
    [InlineData("new/a.SVG", "<svg")]
    public void The_extension_of_the_output_chooses_the_format(string file, string start)
    {
        using Workspace workspace = new Workspace().With("a.gft", "class A { }");
        Assert.Equal((0, "", ""), workspace.Gftc("diagram", "~/a.gft", "-o", $"~/{file}"));
        Assert.StartsWith(start, File.ReadAllText(workspace[file]), StringComparison.Ordinal);
        Assert.Equal([file], workspace.Files.Except(["a.gft"]));
    }

    [Theory]
    [InlineData("class A { }", "-o ~/./a.gft --format dot", 2, "it is an input")]
    [InlineData("class A { }", "-o ~/b.gft --format dot", 2, "the name of a source file")]
    [InlineData("class A { }", "-o ~/a.png", 2, "its extension names no format")]
    [InlineData("class A { }", "-o ~", 2, "it is a folder")]
    [InlineData("class A { }", "--hierarchy B -o ~/a.svg", 2, "named `B`; the hierarchies are A")]
    [InlineData("fixed class A { }", "-o ~/a.svg", 2, "nothing to draw")]
    [InlineData("class A : B { }", "-o ~/a.svg", 1, "GFT1001")]
    public void A_refusal_writes_nothing(string source, string options, int status, string message)
    {
        using Workspace workspace = new Workspace().With("a.gft", source);
        (int actual, string output, string error) = workspace.Gftc(["diagram", "~/a.gft", .. options.Split(' ')]);
        Assert.Equal((status, ""), (actual, output));
        Assert.Contains(message, error, StringComparison.Ordinal);
        Assert.Equal(["a.gft"], workspace.Files);
        Assert.Equal(source, File.ReadAllText(workspace["a.gft"]));
    }

    [Fact]
    public void A_picture_past_the_limit_is_refused()
    {
        using Workspace workspace = new Workspace().With("a.gft", string.Concat(Enumerable.Range(0, SvgWriter.MostParts + 1).Select(i => $"class S{i} {{ }}")));
        Assert.Contains("GFT0003", workspace.Gftc("diagram", "~/a.gft", "--format", "svg").Error, StringComparison.Ordinal);
        Assert.Equal(0, workspace.Gftc("diagram", "~/a.gft", "--format", "dot").Status);
    }

    [Fact]
    public void Random_protocols_are_laid_out_inside_the_picture_and_always_alike()
    {
        Random random = new(6);
        for (int round = 0; round < 25; round++)
        {
            int count = random.Next(1, 10);
            string Method(int state, int i) => random.Next(4) == 0
                ? $"abstract bool m{state}_{i}() [S{state} >> true: S{random.Next(count)}, false: S{random.Next(count)}];"
                : $"abstract void m{state}_{i}() [S{state} >> S{random.Next(count)}];";
            string source = string.Concat(Enumerable.Range(0, count).Select(state =>
                $"abstract class S{state}{(state == 0 ? "" : $" : S{random.Next(state) / 2}")} {{ {string.Concat(Enumerable.Range(0, random.Next(3)).Select(i => Method(state, i)))} }}\n"));

            string svg = Examples.Output("diagram", source, "--format", "svg");
            Assert.Equal(svg, Examples.Output("diagram", source, "--format", "svg"));
            XElement picture = XElement.Parse(svg);
            Assert.All(picture.Elements().Where(element => element.Name.LocalName == "text"), text =>
            {
                Assert.InRange(Number(text, "x"), 0, Number(picture, "width"));
                Assert.InRange(Number(text, "y"), 0, Number(picture, "height"));
            });
        }
    }

    private static double Number(XElement element, string name) => double.Parse(element.Attribute(name)!.Value, CultureInfo.InvariantCulture);
}
