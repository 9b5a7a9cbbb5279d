using System.Text;

namespace Gft.Tools.Diagrams;

public static class MermaidWriter
{
    private const string Indent = "    ";

    public static string Write(Diagram diagram)
    {
        List<string> lines = [.. diagram.Roots.SelectMany(Lines), .. diagram.Edges.Select(Line)];
        foreach (IGrouping<string, DiagramNode> styled in diagram.Nodes.GroupBy(StyleOf).Where(group => group.Key.Length > 0))
        {
            (string fill, string stroke) = Palette.Of(styled.Last());
            lines.Add($"classDef {styled.Key} fill:{fill},stroke:{stroke},color:{Palette.Ink}");
            lines.Add($"class {string.Join(',', styled.Select(node => node.Id))} {styled.Key}");
        }

        return $"stateDiagram-v2\n{string.Concat(lines.Select(line => $"{Indent}{line}\n"))}";
    }

    private static string StyleOf(DiagramNode node) => node switch
    {
        { Kind: NodeKind.State, IsTransient: true } => "transient",
        { Kind: NodeKind.Relationship } => "relationship",
        _ => "",
    };

    private static IEnumerable<string> Lines(DiagramNode node) => node.Kind switch
    {
        NodeKind.Choice => [$"state {node.Id} <<choice>>"],
        NodeKind.Frame => [$"state \"{Escape(node.Label)}\" as {node.Id} {{", .. node.Children.SelectMany(Lines).Select(line => Indent + line), "}"],
        _ => [$"state \"{Escape(node.Label)}\" as {node.Id}"],
    };

    // A state diagram has one style of arrow, so that of an exception is told by its label's.
    private static string Line(DiagramEdge edge)
    {
        string label = string.Join("<br>", edge.Lines.Select(Escape));
        return $"{edge.From.Id} --> {edge.To.Id} : {(edge.Kind == EdgeKind.Throw ? $"<i>{label}</i>" : label)}";
    }

    // Labels are read as Markdown and HTML, and the grammar finds a `direction` statement even in the middle of a line.
    private static string Escape(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => Rune.IsLetterOrDigit(rune) || rune.Value is ' ' or '(' or ')' or ',' or '.' ? $"{rune}" : $"#{rune.Value};"))
            .Replace("direction ", "direction#32;", StringComparison.OrdinalIgnoreCase);
}
