using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Tools.Diagrams;

/// <summary>Collects nodes and edges. A class is known by its declaration, so that all the instantiations of a generic are one node.</summary>
internal sealed class DiagramBuilder
{
    private readonly List<DiagramNode> _roots = [];
    private readonly Dictionary<Span, DiagramNode> _classes = [];
    private readonly Dictionary<DiagramNode, string> _frameNames = [];
    private readonly Dictionary<(DiagramNode? Frame, string Name), DiagramNode> _standIns = [];
    private readonly OrderedDictionary<(DiagramNode From, DiagramNode To, EdgeKind Kind), DiagramEdge> _edges = [];
    private int _nodes;

    public Diagram Build() => new(_roots, [.. _edges.Values]);

    public bool Has(ClassSymbol @class) => _classes.ContainsKey(@class.Span);

    /// <summary>Parents must be added before the classes below them.</summary>
    public DiagramNode AddClass(ClassSymbol @class, string name, NodeKind kind)
    {
        bool isNested = kind is NodeKind.State or NodeKind.Frame;
        DiagramNode node = _classes[@class.Span] = Add(name, kind, isNested ? FrameAround(@class) : null, @class.IsTransient);
        _frameNames[node] = @class.Name;
        return node;
    }

    /// <summary>A choice goes beside the state that it is reached from.</summary>
    public DiagramNode AddChoice(ClassSymbol from) => Add("", NodeKind.Choice, FrameOf(from));

    public DiagramNode NodeOf(ClassSymbol @class) => _classes.GetValueOrDefault(@class.Span) switch
    {
        null => StandIn(null, Protocols.NameOf(@class), NodeKind.Outside),
        { Kind: NodeKind.Frame } frame => StandIn(frame, $"any {_frameNames[frame]}", NodeKind.Any),
        var node => node,
    };

    /// <summary>Where an object goes when its state is no longer known: <c>none</c> or <c>Dyn</c>.</summary>
    public DiagramNode Exit(ClassSymbol from, string name) => StandIn(FrameOf(from), name, NodeKind.Outside);

    public void Connect(DiagramNode from, DiagramNode to, string? line, EdgeKind kind = EdgeKind.Transition)
    {
        _edges.TryAdd((from, to, kind), new DiagramEdge(from, to, kind, []));
        if (line is not null && _edges[(from, to, kind)].Lines is var lines && !lines.Contains(line))
        {
            lines.Add(line);
        }
    }

    private DiagramNode? FrameOf(ClassSymbol @class) => _classes[@class.Span] is { Kind: NodeKind.Frame } frame ? frame : FrameAround(@class);

    private DiagramNode? FrameAround(ClassSymbol @class) => @class.Parent is { } parent ? _classes.GetValueOrDefault(parent.Span) : null;

    private DiagramNode StandIn(DiagramNode? frame, string name, NodeKind kind) =>
        _standIns.GetValueOrDefault((frame, name)) ?? (_standIns[(frame, name)] = Add(name, kind, frame));

    private DiagramNode Add(string name, NodeKind kind, DiagramNode? frame, bool isTransient = false)
    {
        DiagramNode node = new($"n{++_nodes}", name, kind) { IsTransient = isTransient };
        (frame?.Children ?? _roots).Add(node);
        return node;
    }
}
