using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;

namespace Gft.Tools.Diagrams;

/// <summary>Draws a diagram with no outside program. Text is monospaced, so its width is known without the font.</summary>
public sealed class SvgWriter
{
    /// <summary>The nodes and edges of one picture. Layout takes more than linear time.</summary>
    public const int MostParts = 600;

    private const double Margin = 12;
    private const int ArcSteps = 8;
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly DiagramLayout _layout;

    private SvgWriter(Diagram diagram) => _layout = new DiagramLayout(diagram);

    public static bool CanDraw(Diagram diagram) => diagram.Nodes.Count() + diagram.Edges.Count <= MostParts;

    public static string Write(Diagram diagram) => new SvgWriter(diagram).Picture(diagram).ToString().ReplaceLineEndings("\n") + "\n";

    private static string Number(double value) => (Math.Round(value, 1) + 0.0).ToString(CultureInfo.InvariantCulture);

    private static XElement Element(string name, params (string Name, object? Value)[] attributes) => new(
        Svg + name, attributes.Select(attribute => attribute.Value is { } value ? new XAttribute(attribute.Name, value is double number ? Number(number) : value) : null));

    private static XElement With(XElement element, object content)
    {
        element.Add(content is string text ? string.Concat(text.Where(c => XmlConvert.IsXmlChar(c) || char.IsSurrogate(c))) : content);
        return element;
    }

    private XElement Picture(Diagram diagram)
    {
        (double width, double height) = (Math.Ceiling(_layout.Bounds.Width + (2 * Margin)), Math.Ceiling(_layout.Bounds.Height + (2 * Margin)));
        XElement picture = Element(
            "svg",
            ("width", width),
            ("height", height),
            ("viewBox", $"0 0 {Number(width)} {Number(height)}"),
            ("role", "img"),
            ("font-family", "Menlo, Consolas, 'DejaVu Sans Mono', monospace"),
            ("text-anchor", "middle"),
            ("fill", Palette.Ink));
        picture.Add(
            With(Element("title"), $"State diagram of {string.Join(", ", diagram.Roots.Where(root => root.Kind != NodeKind.Outside).Select(root => root.Label))}"),
            Element("rect", ("width", width), ("height", height), ("rx", 12), ("fill", Palette.Paper)),
            diagram.Nodes.SelectMany(Draw),
            diagram.Edges.SelectMany(Arrow),
            diagram.Edges.SelectMany(Label));
        return picture;
    }

    private Point Place(Point point) => new(point.X - _layout.Bounds.Left + Margin, _layout.Bounds.Top - point.Y + Margin);

    private string Points(params IEnumerable<Point> points) => string.Join(' ', points.Select(Place).Select(point => $"{Number(point.X)},{Number(point.Y)}"));

    private XElement Text(string text, Point middle, double size, params (string, object?)[] more) =>
        With(Element("text", [("x", Place(middle).X), ("y", Place(middle).Y + (size * 0.35)), ("font-size", size), .. more]), text);

    private IEnumerable<XElement> Draw(DiagramNode node)
    {
        Rectangle box = _layout.BoxOf(node);
        (string fill, string stroke) = Palette.Of(node);
        if (node.Kind == NodeKind.Choice)
        {
            Point centre = box.Center;
            string corners = Points(new(box.Left, centre.Y), new(centre.X, box.Top), new(box.Right, centre.Y), new(centre.X, box.Bottom));
            return [Element("polygon", ("points", corners), ("fill", fill), ("stroke", stroke), ("stroke-width", 1.5))];
        }

        return
        [
            Element(
                "rect",
                ("x", Place(box.LeftTop).X),
                ("y", Place(box.LeftTop).Y),
                ("width", box.Width),
                ("height", box.Height),
                ("rx", node.Kind is NodeKind.Outside or NodeKind.Relationship ? 0 : 9),
                ("fill", fill),
                ("stroke", stroke),
                ("stroke-width", node.Kind == NodeKind.Frame ? 1 : 1.5),
                ("stroke-dasharray", node.Kind == NodeKind.Any ? "4 3" : null)),
            node.Kind == NodeKind.Frame
                ? Text(node.Label, box.LeftTop + new Point(DiagramLayout.Padding, -DiagramLayout.Padding), DiagramLayout.NameSize, ("text-anchor", "start"), ("font-weight", "bold"))
                : Text(node.Label, box.Center, DiagramLayout.NameSize),
        ];
    }

    private IEnumerable<XElement> Arrow(DiagramEdge edge)
    {
        Route route = _layout.RouteOf(edge);
        Point end = route.Curves[^1].End;
        Point side = (route.Tip - end).Rotate90Ccw() * 0.45;
        string path = string.Join(' ', route.Curves.Select(curve => $"M{Points(curve.Start)} {Segments(curve)}"));
        string colour = Palette.Of(edge);
        string? dashes = edge.Kind is EdgeKind.End or EdgeKind.Throw ? "5 3" : null;
        return
        [
            Element("path", ("d", path), ("fill", "none"), ("stroke", colour), ("stroke-width", 1.3), ("stroke-dasharray", dashes)),
            Element("polygon", ("points", Points(route.Tip, end + side, end - side)), ("fill", edge.Kind == EdgeKind.Inheritance ? Palette.Paper : colour), ("stroke", colour)),
        ];
    }

    private string Segments(ICurve curve) => curve switch
    {
        Curve whole => string.Join(' ', whole.Segments.Select(Segments)),
        CubicBezierSegment bend => $"C{Points(bend.B(1), bend.B(2), bend.B(3))}",
        LineSegment line => $"L{Points(line.End)}",
        Polyline corners => $"L{Points(corners)}",
        _ => $"L{Points(Enumerable.Range(1, ArcSteps).Select(step => curve[curve.ParStart + ((curve.ParEnd - curve.ParStart) * step / ArcSteps)]))}",
    };

    private IEnumerable<XElement> Label(DiagramEdge edge) => edge.Lines.Select((line, i) =>
        Text(line, _layout.RouteOf(edge).LabelCentre + new Point(0, (((edge.Lines.Count - 1) / 2.0) - i) * DiagramLayout.LineHeight), DiagramLayout.LabelSize));
}
