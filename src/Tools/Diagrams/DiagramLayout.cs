using Gft.Compiler.Diagnostics;
using Microsoft.Msagl.Core.DataStructures;
using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Layered;
using Microsoft.Msagl.Routing;
using Label = Microsoft.Msagl.Core.Layout.Label;

namespace Gft.Tools.Diagrams;

/// <summary>The curves of an edge, of which the last ends where its arrowhead begins.</summary>
internal sealed record Route(IReadOnlyList<ICurve> Curves, Point Tip, Point LabelCentre);

/// <summary>
/// Places a diagram, with y upwards. Each frame is laid out in layers, innermost first, and is then one node of the frame around it.
/// An edge that crosses a frame's border has its label placed as a node, and is routed at the end, round all that is in its way.
/// </summary>
internal sealed class DiagramLayout
{
    public const double NameSize = 14;
    public const double LabelSize = 12;
    public const double LineHeight = 16;
    public const double Padding = 16;
    public const double TitleHeight = 22;
    private const double CharacterWidth = 0.61;
    private const double ArrowLength = 9;
    private const int Samples = 200;

    private readonly Dictionary<DiagramNode, DiagramNode?> _frames = [];
    private readonly Dictionary<DiagramNode, Node> _nodes = [];
    private readonly Dictionary<DiagramNode, GeometryGraph> _insides = [];
    private readonly Dictionary<DiagramEdge, Edge> _level = [];
    private readonly Dictionary<DiagramEdge, Node> _crossingLabels = [];
    private readonly Dictionary<DiagramEdge, Route> _routes = [];
    private readonly ILookup<DiagramNode?, DiagramEdge> _edgesIn;

    public DiagramLayout(Diagram diagram)
    {
        foreach (DiagramNode frame in diagram.Nodes)
        {
            _frames.TryAdd(frame, null);
            frame.Children.ForEach(child => _frames[child] = frame);
        }

        _edgesIn = diagram.Edges.ToLookup(edge => Outwards(edge.From).Skip(1).Intersect(Outwards(edge.To).Skip(1)).FirstOrDefault());
        Bounds = Arrange(null, diagram.Roots).BoundingBox;
        Settle(diagram.Roots);
        foreach ((DiagramEdge edge, Edge laid) in _level)
        {
            _routes[edge] = new Route([laid.Curve], laid.EdgeGeometry.TargetArrowhead.TipPosition, laid.Label.Center);
        }

        RouteCrossings(diagram);
    }

    public Rectangle Bounds { get; private set; }

    public Rectangle BoxOf(DiagramNode node) => _nodes[node].BoundingBox;

    public Route RouteOf(DiagramEdge edge) => _routes[edge];

    public static Size SizeOf(DiagramEdge edge) => new(edge.Lines.Max(line => WidthOf(line, LabelSize)) + 10, (edge.Lines.Count * LineHeight) + 2);

    private static double WidthOf(string text, double size) => Printable.Width(text) * size * CharacterWidth;

    private static Node Box(double width, double height, Point centre = default) => new(CurveFactory.CreateRectangle(width, height, centre));

    private static Edge Link(GeometryGraph graph, Node from, Node to, bool hasArrow)
    {
        Edge edge = new(from, to);
        edge.EdgeGeometry.TargetArrowhead = hasArrow ? new Arrowhead { Length = ArrowLength } : null;
        graph.Edges.Add(edge);
        return edge;
    }

    // Msagl lets a slanting edge run through its own label, so the label takes the shortest step sideways that clears it.
    private static void ClearLabel(Edge edge)
    {
        Label label = edge.Label;
        List<double> crossed =
        [
            .. Enumerable.Range(0, Samples + 1).Select(step => edge.Curve[edge.Curve.ParStart + ((edge.Curve.ParEnd - edge.Curve.ParStart) * step / Samples)] - label.Center)
                .Where(offset => Math.Abs(offset.Y) < LabelSize / 2 + ((label.Height - LineHeight) / 2) && Math.Abs(offset.X) < label.Width).Select(offset => offset.X),
        ];
        (double right, double left) = crossed.Count == 0 ? (0, 0) : (crossed.Max() + (label.Width / 2), (label.Width / 2) - crossed.Min());
        label.Center += new Point(right <= 0 || left <= 0 ? 0 : right < left ? right : -left, 0);
    }

    private IEnumerable<DiagramNode> Outwards(DiagramNode node)
    {
        for (DiagramNode? at = node; at is not null; at = _frames[at])
        {
            yield return at;
        }
    }

    private GeometryGraph Arrange(DiagramNode? frame, IReadOnlyList<DiagramNode> members)
    {
        GeometryGraph graph = new();
        foreach (DiagramNode member in members)
        {
            graph.Nodes.Add(_nodes[member] = Shape(member));
        }

        foreach (DiagramEdge edge in _edgesIn[frame])
        {
            Node MemberAround(DiagramNode end) => _nodes[Outwards(end).First(node => _frames[node] == frame)];
            (Node from, Node to, Size size) = (MemberAround(edge.From), MemberAround(edge.To), SizeOf(edge));
            if (_frames[edge.From] == _frames[edge.To])
            {
                Edge laid = _level[edge] = Link(graph, from, to, hasArrow: true);
                laid.Label = new Label(size.Width, size.Height, laid);
                continue;
            }

            // All one way, so that the label lies between the two ends whichever way the edge goes.
            Node label = _crossingLabels[edge] = Box(size.Width, size.Height);
            bool isForwards = graph.Nodes.IndexOf(from) < graph.Nodes.IndexOf(to);
            graph.Nodes.Add(label);
            Link(graph, isForwards ? from : to, label, hasArrow: false);
            Link(graph, label, isForwards ? to : from, hasArrow: false);
        }

        new LayeredLayout(graph, new SugiyamaLayoutSettings { NodeSeparation = 36, LayerSeparation = 30, MinNodeHeight = 1, MinNodeWidth = 1 }).Run();
        foreach (Edge edge in graph.Edges.Where(edge => edge.Label is not null))
        {
            ClearLabel(edge);
        }

        graph.UpdateBoundingBox();
        return graph;
    }

    private Node Shape(DiagramNode node)
    {
        double text = WidthOf(node.Label, NameSize);
        if (node.Kind != NodeKind.Frame)
        {
            return new Node(node.Kind == NodeKind.Choice ? CurveFactory.CreateDiamond(11, 11, default) : CurveFactory.CreateRectangleWithRoundedCorners(text + 32, 36, 9, 9, default));
        }

        GeometryGraph inside = _insides[node] = Arrange(node, node.Children);
        return Box(Math.Max(inside.Width, text) + (2 * Padding), inside.Height + (2 * Padding) + TitleHeight);
    }

    private void Settle(IEnumerable<DiagramNode> members)
    {
        foreach (DiagramNode frame in members.Where(member => member.Kind == NodeKind.Frame))
        {
            _insides[frame].Translate(_nodes[frame].Center - new Point(0, TitleHeight / 2) - _insides[frame].BoundingBox.Center);
            Settle(frame.Children);
        }
    }

    private void RouteCrossings(Diagram diagram)
    {
        if (_crossingLabels.Count == 0)
        {
            return;
        }

        GeometryGraph graph = new();
        Node Keep(Node node)
        {
            graph.Nodes.Add(node);
            return node;
        }

        Dictionary<DiagramNode, Node> obstacles = diagram.Nodes.ToDictionary(
            node => node, node => Keep(node.Kind == NodeKind.Frame ? Title(node) : new Node(_nodes[node].BoundaryCurve.Clone())));

        // Wide enough to cover the edge beside the label, which no route should run along.
        _level.Values.ToList().ForEach(edge => Keep(Box(edge.Label.Width + (edge.Source == edge.Target ? -8 : Padding), edge.Label.Height - 4, edge.Label.Center)));
        List<(DiagramEdge Edge, Edge First, Edge Second)> halves =
        [
            .. from crossing in _crossingLabels
               let label = Keep(new Node(crossing.Value.BoundaryCurve.Clone()))
               select (crossing.Key, Link(graph, obstacles[crossing.Key.From], label, hasArrow: false), Link(graph, label, obstacles[crossing.Key.To], hasArrow: true)),
        ];
        graph.UpdateBoundingBox();
        new SplineRouter(graph, tightTightPadding: 4, loosePadding: 10, coneAngle: Math.PI / 6).Run();
        foreach ((DiagramEdge edge, Edge first, Edge second) in halves)
        {
            _routes[edge] = new Route([first.Curve, second.Curve], second.EdgeGeometry.TargetArrowhead.TipPosition, first.Target.Center);
            Bounds = new Rectangle([Bounds, first.Curve.BoundingBox, second.Curve.BoundingBox]);
        }
    }

    private Node Title(DiagramNode frame)
    {
        double width = WidthOf(frame.Label, NameSize);
        return Box(width, NameSize, BoxOf(frame).LeftTop + new Point(Padding + (width / 2), -Padding));
    }
}
