using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Tools.Diagrams;

/// <summary>Reads the protocols of a program off its signatures.</summary>
public sealed class Protocols
{
    private readonly DeclaredSymbols _declared;
    private readonly ILookup<Span?, ClassSymbol> _below;
    private readonly List<ClassSymbol> _roots;
    private readonly List<RelationshipSymbol> _relationships;

    public Protocols(DeclaredSymbols declared)
    {
        _declared = declared;
        List<ClassSymbol> states = [.. declared.Classes.Select(@class => @class.Symbol).Where(@class => @class.Kind == ClassKind.State)];
        HashSet<Span> own = [.. states.Select(state => state.Span)];
        _below = states.ToLookup(state => state.Parent?.Span);
        _roots = states.FindAll(state => state.Parent is not { } parent || !own.Contains(parent.Span));
        _relationships = [.. declared.Classes.Select(@class => @class.Symbol.Relationship).OfType<RelationshipSymbol>()];
    }

    public IEnumerable<string> HierarchyNames => _roots.Concat(_relationships.Where(each => each.Parent is null).Select(each => each.Class)).Select(NameOf);

    /// <summary>Whether the name is of a state or a relationship, with or without its namespace and type parameters.</summary>
    public bool Has(string name) => _roots.Exists(root => Contains(root, name)) || _relationships.Exists(each => IsNamed(each.Class, name));

    /// <summary>The hierarchies that have one of these names, and the relationships of their states; with no names, everything.</summary>
    public Diagram Draw(IReadOnlyList<string> names)
    {
        DiagramBuilder diagram = new();
        foreach (ClassSymbol state in _roots.Where(root => names.Count == 0 || names.Any(name => Contains(root, name))).SelectMany(Family))
        {
            diagram.AddClass(state, _roots.Contains(state) ? NameOf(state) : state.Name, _below[state.Span].Any() ? NodeKind.Frame : NodeKind.State);
        }

        foreach (MethodSymbol method in _declared.Classes.SelectMany(@class => @class.Methods).Concat(_declared.Functions).Where(method => !method.IsPrivate))
        {
            new MethodArrows(diagram, method).Add();
        }

        bool IsPicked(RelationshipSymbol each) => names.Count == 0 || diagram.Has(each.From.Class) || diagram.Has(each.To.Class)
            || each.Class.Root.Family.Any(@class => names.Any(name => IsNamed(@class, name)));
        AddRelationships(diagram, _relationships.FindAll(IsPicked));
        return diagram.Build();
    }

    // A relationship is a node, since it can itself be an end, and be extended.
    private static void AddRelationships(DiagramBuilder diagram, List<RelationshipSymbol> relationships)
    {
        List<DiagramNode> nodes = [.. relationships.Select(each => diagram.AddClass(each.Class, NameOf(each.Class), NodeKind.Relationship))];
        foreach ((RelationshipSymbol relationship, DiagramNode node) in relationships.Zip(nodes))
        {
            diagram.Connect(diagram.NodeOf(relationship.From.Class), node, $"from {relationship.From.Multiplicity}", EdgeKind.End);
            diagram.Connect(node, diagram.NodeOf(relationship.To.Class), $"to {relationship.To.Multiplicity}", EdgeKind.End);
            if (relationship.Parent is { } parent)
            {
                diagram.Connect(node, diagram.NodeOf(parent.Class), "extends", EdgeKind.Inheritance);
            }
        }
    }

    private static bool IsNamed(ClassSymbol @class, string name) => new[] { @class.Name, NameOf(@class) }.Any(known => known == name || known.Split('<')[0] == name);

    internal static string NameOf(ClassSymbol @class) => @class.Namespace.Length == 0 ? @class.Name : $"{@class.Namespace}.{@class.Name}";

    private IEnumerable<ClassSymbol> Family(ClassSymbol state) => _below[state.Span].SelectMany(Family).Prepend(state);

    private bool Contains(ClassSymbol root, string name) => Family(root).Any(state => IsNamed(state, name));
}
