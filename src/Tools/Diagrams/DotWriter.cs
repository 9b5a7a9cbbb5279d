namespace Gft.Tools.Diagrams;

public static class DotWriter
{
    private const string Indent = "    ";

    public static string Write(Diagram diagram)
    {
        IEnumerable<string> lines =
        [
            $"graph [fontname=\"monospace\", fontcolor=\"{Palette.Ink}\", bgcolor=\"{Palette.Paper}\", labeljust=l];",
            $"node [fontname=\"monospace\", fontcolor=\"{Palette.Ink}\", shape=box, style=\"rounded,filled\"];",
            $"edge [fontname=\"monospace\", fontcolor=\"{Palette.Ink}\", fontsize=12, color=\"{Palette.Line}\"];",
            .. diagram.Roots.SelectMany(Lines),
            .. diagram.Edges.Select(Line),
        ];
        return $"digraph protocols {{\n{string.Concat(lines.Select(line => $"{Indent}{line}\n"))}}}\n";
    }

    private static IEnumerable<string> Lines(DiagramNode node)
    {
        (string fill, string stroke) = Palette.Of(node);
        string common = $"label=\"{Escape(node.Label)}\", fillcolor=\"{fill}\", color=\"{stroke}\"";
        string shape = node.Kind switch
        {
            NodeKind.Choice => ", shape=diamond, style=filled, width=0.3, height=0.3",
            NodeKind.Any => ", style=\"rounded,filled,dashed\"",
            NodeKind.Outside or NodeKind.Relationship => ", style=filled",
            _ => "",
        };
        return node.Kind != NodeKind.Frame ? [$"{node.Id} [{common}{shape}];"] :
        [
            $"subgraph cluster_{node.Id} {{",
            $"{Indent}graph [{common}, style=\"rounded,filled\"];",
            .. node.Children.SelectMany(Lines).Select(line => Indent + line),
            "}",
        ];
    }

    private static string Line(DiagramEdge edge)
    {
        string style = edge.Kind switch
        {
            EdgeKind.Inheritance => ", arrowhead=empty",
            EdgeKind.End => ", style=dashed",
            EdgeKind.Throw => $", style=dashed, color=\"{Palette.Thrown}\"",
            _ => "",
        };
        return $"{edge.From.Id} -> {edge.To.Id} [label=\"{string.Join("\\n", edge.Lines.Select(line => $" {Escape(line)} "))}\"{style}];";
    }

    private static string Escape(string text) =>
        text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal).Replace("&", "&amp;", StringComparison.Ordinal);
}
