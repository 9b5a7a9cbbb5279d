using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>A place in a layout: the n-th of its shape. Fields of states that exclude one another share it.</summary>
internal readonly record struct Slot(Shape Shape, int Index);

/// <summary>The one CLR class for the states of a hierarchy, or of several that an object can move between.</summary>
internal sealed class Layout
{
    private readonly Dictionary<ClassSymbol, int> _tags = [];
    private readonly int[] _lastTags;
    private readonly Dictionary<FieldSymbol, Slot> _slots = [];
    private readonly Dictionary<ClassSymbol, List<Slot>> _referenceSlots = [];
    private readonly Dictionary<ClassSymbol, bool> _hasCountedFields = [];

    /// <param name="states">In pre-order, so that a family is a range of tags.</param>
    public Layout(int index, IReadOnlyList<ClassSymbol> states, bool isExposed)
    {
        States = states;
        IsExposed = isExposed;
        Bit = 1UL << index;
        _lastTags = new int[states.Count];
        for (int tag = 0; tag < states.Count; tag++)
        {
            _tags[states[tag]] = _lastTags[tag] = tag;
        }

        for (int tag = states.Count - 1; tag >= 0; tag--)
        {
            if (ParentTag(states[tag]) is var parent and >= 0)
            {
                _lastTags[parent] = Math.Max(_lastTags[parent], _lastTags[tag]);
            }
        }
    }

    public IReadOnlyList<ClassSymbol> States { get; }

    /// <summary>Whether <c>Dyn</c>, or a reference of the class <c>Object</c>, can reach such an object.</summary>
    public bool IsExposed { get; }

    /// <summary>Whether its objects count their permissions.</summary>
    public bool IsTracked { get; set; }

    /// <summary>Stands for the layout in a summary of effects, where layouts that share a bit are taken for one another.</summary>
    public ulong Bit { get; }

    public int TagOf(ClassSymbol state) => _tags[state];

    /// <summary>The last tag in the family of a state.</summary>
    public int LastTagOf(ClassSymbol state) => _lastTags[_tags[state]];

    public int ParentTag(ClassSymbol state) => state.Parent is { IsObject: false } parent ? _tags[parent] : -1;

    /// <summary>The states that an object of that static class can be in, abstract ones included.</summary>
    public IEnumerable<ClassSymbol> FamilyOf(ClassSymbol state) =>
        state.IsObject ? States : Enumerable.Range(TagOf(state), LastTagOf(state) - TagOf(state) + 1).Select(tag => States[tag]);

    public Slot SlotOf(FieldSymbol field) => _slots[field];

    /// <summary>The slots in which an object of that static class may keep something alive.</summary>
    public List<Slot> ReferenceSlotsOf(ClassSymbol state)
    {
        if (!_referenceSlots.TryGetValue(state, out List<Slot>? slots))
        {
            _referenceSlots[state] = slots = [.. PossibleFields(state).Select(SlotOf).Where(slot => slot.Shape.MayHoldReference).Distinct()];
        }

        return slots;
    }

    /// <summary>Whether a change of state from that static class may have permissions to release.</summary>
    public bool HasCountedFields(ClassSymbol state, Layouts layouts)
    {
        if (!_hasCountedFields.TryGetValue(state, out bool found))
        {
            _hasCountedFields[state] = found = layouts.AnyIsTracked && PossibleFields(state).Any(field => layouts.IsCounted(field.Type));
        }

        return found;
    }

    public void AssignSlots(Func<GftType, Shape> shapeOf)
    {
        Dictionary<Shape, int> used = [];
        Stack<FieldSymbol> inherited = [];
        foreach (ClassSymbol state in States)
        {
            while (inherited.TryPeek(out FieldSymbol? last) && !state.IsSubclassOf(last.Owner))
            {
                used[_slots[inherited.Pop()].Shape]--;
            }

            foreach (FieldSymbol field in state.OwnFields)
            {
                Shape shape = shapeOf(field.Type);
                int index = used.GetValueOrDefault(shape);
                used[shape] = index + 1;
                _slots[field] = new Slot(shape, index);
                inherited.Push(field);
            }
        }
    }

    /// <summary>The fields that an object of that static class has, or has in one of the states below.</summary>
    public IEnumerable<FieldSymbol> PossibleFields(ClassSymbol state) =>
        (state.Parent?.Fields ?? []).Concat(FamilyOf(state).SelectMany(member => member.OwnFields));
}
