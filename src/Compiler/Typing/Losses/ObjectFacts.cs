using System.Collections.Immutable;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Losses;

/// <summary>
/// One object that is followed. It stands for whatever one step makes or first shows, along one chain of calls.
/// </summary>
internal sealed class Node(GftType type, bool isCollection)
{
    /// <summary>
    /// Whether references to it carry permissions, so that it is dropped where its <c>full</c> is released.
    /// </summary>
    public bool IsState => type is ObjectType;

    public bool IsOnceFunction => type is ObjectType { Class.Origin: ClassOrigin.OnceFunction };

    /// <summary>An array or a standard collection, whose elements are not told apart.</summary>
    public bool IsCollection => isCollection;
}

/// <summary>An unfinished object inside another.</summary>
/// <param name="Place">Where it was put in; or the field's declaration, if only the field's type tells of it.</param>
internal sealed record Burden(ClassSymbol State, Span Place)
{
    /// <summary>Null for an element.</summary>
    public FieldSymbol? Field { get; init; }

    /// <summary>The object that has it directly, if that one is followed.</summary>
    public Node? Holder { get; init; }

    /// <summary>False if it is there on only some paths.</summary>
    public bool IsSure { get; init; } = true;
}

/// <summary>The object in a field.</summary>
internal sealed record Slot(Node Node, Span PutAt, bool IsSure = true);

/// <summary>Where a reference is lost, and how, as a message says it.</summary>
internal sealed record Drop(Span Span, string How);

/// <summary>What is known of one object at one point.</summary>
/// <param name="Classes">It is of one of these, or below one. Empty for an array.</param>
internal sealed record ObjectFacts(ImmutableHashSet<ClassSymbol> Classes)
{
    /// <summary>For an object that other code may have, and so may finish.</summary>
    public static ObjectFacts Escaped { get; } = new([]) { HasEscaped = true };

    public bool HasEscaped { get; private init; }

    public ImmutableDictionary<FieldSymbol, Slot> Slots { get; init; } = ImmutableDictionary<FieldSymbol, Slot>.Empty;

    /// <summary>An unfinished element; or what a state held on one of the paths that have met.</summary>
    public Burden? Cargo { get; init; }

    /// <summary>
    /// Elements may have been taken out or finished. That outweighs any path on which they were not, such as a
    /// loop that never ran.
    /// </summary>
    public bool MayBeDrained { get; init; }

    /// <summary>
    /// The exits of tests on this object that every path to here has taken. Such a path may be the one on which
    /// it is empty.
    /// </summary>
    public ImmutableHashSet<(Block Test, int Exit)> Doubts { get; init; } = [];

    /// <summary>The variable that a message names it by.</summary>
    public Variable? Keeper { get; init; }

    /// <summary>Set if the keeper has lost it before its scope ends.</summary>
    public Drop? Dropped { get; init; }

    /// <summary>Where it last changed state.</summary>
    public Span? ChangedAt { get; init; }

    /// <summary>Where its <c>full</c> permission became <c>shared</c>.</summary>
    public Span? SharedAt { get; init; }

    public bool IsSameAs(ObjectFacts other) =>
        Classes.SetEquals(other.Classes)
        && Doubts.SetEquals(other.Doubts)
        && Slots.Count == other.Slots.Count
        && Slots.All(other.Slots.Contains)
        && this with { Classes = other.Classes, Doubts = other.Doubts, Slots = other.Slots } == other;
}

/// <summary>What a variable holds.</summary>
/// <param name="About">The objects that the value was computed from, and so tells something of.</param>
internal sealed record Value(Node? Node, ImmutableHashSet<Node> About)
{
    public static Value Unknown { get; } = new(null, []);

    public ImmutableHashSet<Node> Subjects => Node is null ? About : About.Add(Node);

    public static Value Of(Node? node) => node is null ? Unknown : new(node, []);
}
