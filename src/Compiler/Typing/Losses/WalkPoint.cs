using System.Collections.Immutable;
using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Losses;

/// <summary>
/// All that is known at one point of a function. A variable with no value has none yet, or is a number that
/// tells of no object.
/// </summary>
internal sealed record WalkPoint(VariableMap<Value> Variables, FollowedObjects Heap)
{
    /// <param name="keepsPossibilities">
    /// Whether what only one path holds is kept. Inside a callee it is not, because the arguments may rule that
    /// path out.
    /// </param>
    public WalkPoint Join(WalkPoint other, bool keepsPossibilities)
    {
        List<Node?> confused = [];
        VariableMap<Value> variables = Variables;
        foreach (Variable variable in Variables.Differences(other.Variables))
        {
            if (other.Variables[variable] is { } theirs)
            {
                Value joined = Variables[variable] is { } mine ? Join(mine, theirs, other, confused) : theirs;
                variables = variables.Set(variable, joined, false);
            }
        }

        FollowedObjects heap = Heap;
        foreach ((Node node, ObjectFacts theirs) in other.Heap.Objects)
        {
            ObjectFacts? mine = Heap.Objects.GetValueOrDefault(node);
            if (!ReferenceEquals(mine, theirs))
            {
                heap = heap.With(node, mine is null ? theirs : Join(node, mine, theirs, other, keepsPossibilities, confused));
            }
        }

        return new WalkPoint(variables, heap.Escape(confused));
    }

    public bool IsSameAs(WalkPoint other) =>
        Variables.Differences(other.Variables).All(variable => AreSame(Variables[variable], other.Variables[variable]))
        && Heap.Objects.Count == other.Heap.Objects.Count
        && Heap.Objects.All(each => other.Heap.Objects.GetValueOrDefault(each.Key)?.IsSameAs(each.Value) == true);

    private static bool AreSame(Value? first, Value? second) =>
        first is not null && second is not null && first.Node == second.Node && first.About.SetEquals(second.About);

    private static ImmutableDictionary<FieldSymbol, Slot> JoinSlots(
        ObjectFacts mine, ObjectFacts theirs, bool keepsPossibilities, List<Node?> confused)
    {
        ImmutableDictionary<FieldSymbol, Slot> slots = mine.Slots.Clear();
        foreach (FieldSymbol field in mine.Slots.Keys.Union(theirs.Slots.Keys))
        {
            (Slot? first, Slot? second) = (mine.Slots.GetValueOrDefault(field), theirs.Slots.GetValueOrDefault(field));
            bool isKept = first is null || second is null ? keepsPossibilities : first.Node == second.Node;
            if (isKept && (first ?? second) is { } slot)
            {
                slots =
                    slots.Add(field, slot with { IsSure = first is { IsSure: true } && second is { IsSure: true } });
            }
            else
            {
                confused.AddRange([first?.Node, second?.Node]);
            }
        }

        return slots;
    }

    private static Burden? Either(Burden? first, Burden? second, bool keepsPossibilities)
    {
        bool isKept = keepsPossibilities || (first is not null && second is not null);
        bool isSure = first is { IsSure: true } && second is { IsSure: true };
        return isKept && (first ?? second) is { } burden ? burden with { IsSure = isSure } : null;
    }

    private Value Join(Value mine, Value theirs, WalkPoint other, List<Node?> confused)
    {
        if (mine.Node == theirs.Node)
        {
            return mine with { About = mine.About.Union(theirs.About) };
        }

        // A variable whose object has escaped must go on saying so, or its type would be trusted again.
        confused.AddRange([mine.Node, theirs.Node]);
        Node? escaped = Heap[mine.Node] is null ? mine.Node : null;
        escaped ??= other.Heap[theirs.Node] is null ? theirs.Node : null;
        return new Value(escaped, mine.About.Union(theirs.About));
    }

    private ObjectFacts Join(
        Node node, ObjectFacts mine, ObjectFacts theirs, WalkPoint other, bool keepsPossibilities, List<Node?> confused)
    {
        if (mine.HasEscaped || theirs.HasEscaped)
        {
            confused.AddRange(mine.Slots.Values.Concat(theirs.Slots.Values).Select(slot => slot.Node));
            return ObjectFacts.Escaped;
        }

        bool mayBeDrained = mine.MayBeDrained || theirs.MayBeDrained;
        Burden? cargo = mayBeDrained ? null : Either(mine.Cargo, theirs.Cargo, keepsPossibilities);

        // A state that has moved on along only one path still holds, along the other, what it did before.
        bool isUntested = mine.Doubts.IsEmpty && theirs.Doubts.IsEmpty;
        if (!node.IsCollection && isUntested && !mine.Classes.SetEquals(theirs.Classes))
        {
            Burden? held = Heap.Inside(node, throughFixed: false);
            cargo = Either(held, other.Heap.Inside(node, throughFixed: false), keepsPossibilities);
            cargo = cargo is null ? null : cargo with { Holder = null };
        }

        return mine with
        {
            Classes = mine.Classes.Union(theirs.Classes),
            Slots = JoinSlots(mine, theirs, keepsPossibilities, confused),
            Cargo = cargo,
            MayBeDrained = mayBeDrained,
            Doubts = mine.Doubts.Intersect(theirs.Doubts),
            Keeper = mine.Keeper ?? theirs.Keeper,
            Dropped = mine.Dropped ?? theirs.Dropped,
            SharedAt = mine.SharedAt ?? theirs.SharedAt,
        };
    }
}
