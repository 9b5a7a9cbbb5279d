using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>The layout of every state in a program.</summary>
internal sealed class Layouts
{
    private readonly Dictionary<ClassSymbol, Layout> _byRoot = [];
    private readonly List<Layout> _all = [];

    public Layouts(GftilProgram program, ExposureAnalysis exposure)
    {
        ILookup<ClassSymbol?, ClassSymbol> children = program.Classes.ToLookup(@class => @class.Parent);
        IEnumerable<ClassSymbol> roots = exposure.HasPlainObjects ? children[program.Object].Append(program.Object) : children[program.Object];
        foreach (IGrouping<ClassSymbol, ClassSymbol> group in roots.GroupBy(exposure.GroupOf))
        {
            Layout layout = new(_all.Count, [.. group.SelectMany(root => PreOrder(root, children))], exposure.IsExposed(group.Key));
            _all.Add(layout);
            foreach (ClassSymbol root in group)
            {
                _byRoot[root] = layout;
            }
        }

        foreach (Layout layout in _all)
        {
            layout.AssignSlots(ShapeOf);
        }
    }

    public IReadOnlyList<Layout> All => _all;

    public bool AnyIsTracked { get; private set; }

    /// <summary>The layout of the objects that are in exactly this state.</summary>
    public Layout this[ClassSymbol state] => _byRoot[state.Root];

    /// <summary>The layout of every object of a static type; null if the type does not tell.</summary>
    public Layout? Of(GftType type) => type.ObjectPart is { Class: { IsObject: false } @class } ? this[@class] : null;

    public Shape ShapeOf(GftType type) => type.ObjectPart is not null || type is NullType ? new Shape(null, Of(type)) : Shape.OfValue(type);

    /// <summary>The bits of the layouts that an object of this type can have.</summary>
    public ulong BitsOf(GftType type) => type.ObjectPart is null ? 0 : Of(type)?.Bit ?? ulong.MaxValue;

    /// <summary>Whether a reference of this type may have to be counted.</summary>
    public bool IsCounted(GftType type) => type.ObjectPart is { Permission.IsNone: false } && (Of(type)?.IsTracked ?? AnyIsTracked);

    public void Track(Layout layout) => AnyIsTracked = layout.IsTracked = true;

    /// <param name="sharesObjects">Whether objects of other assemblies, which all keep counts, can turn up.</param>
    public void TrackAll(bool sharesObjects)
    {
        AnyIsTracked = sharesObjects;
        _all.ForEach(Track);
    }

    private static IEnumerable<ClassSymbol> PreOrder(ClassSymbol root, ILookup<ClassSymbol?, ClassSymbol> children)
    {
        Stack<ClassSymbol> pending = new([root]);
        while (pending.TryPop(out ClassSymbol? next))
        {
            yield return next;
            foreach (ClassSymbol child in next.IsObject ? [] : children[next].Reverse())
            {
                pending.Push(child);
            }
        }
    }
}
