namespace Gft.Tools.Diagrams;

public enum NodeKind
{
    State,

    /// <summary>A state with states below it, drawn as a frame round them. No edge touches it.</summary>
    Frame,

    /// <summary>Stands for whichever state of its frame the object is in.</summary>
    Any,

    /// <summary>Where a call's result decides the state.</summary>
    Choice,

    /// <summary>What is declared elsewhere or is no state: <c>none</c>, <c>Dyn</c>, a fixed class.</summary>
    Outside,
    Relationship,
}

public enum EdgeKind
{
    Transition,

    /// <summary>Between a relationship and one of its ends.</summary>
    End,
    Inheritance,

    /// <summary>A written <c>throw:</c> outcome.</summary>
    Throw,
}

/// <param name="id">Made by the compiler, so it is safe in every format.</param>
public sealed class DiagramNode(string id, string name, NodeKind kind)
{
    public string Id { get; } = id;

    public NodeKind Kind { get; } = kind;

    public bool IsTransient { get; init; }

    public List<DiagramNode> Children { get; } = [];

    public string Label => IsTransient ? $"{name} (transient)" : name;

    public IEnumerable<DiagramNode> Family => Children.SelectMany(child => child.Family).Prepend(this);
}

/// <param name="Lines">One for each method that makes this transition.</param>
public sealed record DiagramEdge(DiagramNode From, DiagramNode To, EdgeKind Kind, List<string> Lines);

/// <summary>What every format draws.</summary>
public sealed record Diagram(IReadOnlyList<DiagramNode> Roots, IReadOnlyList<DiagramEdge> Edges)
{
    public IEnumerable<DiagramNode> Nodes => Roots.SelectMany(root => root.Family);
}
