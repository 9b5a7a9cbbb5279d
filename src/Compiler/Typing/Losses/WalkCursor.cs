using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Losses;

/// <summary>The point that a walk has reached inside a block, and the ways to change it.</summary>
internal sealed class WalkCursor(FunctionWalk walk, WalkPoint start)
{
    private VariableMap<Value> _variables = start.Variables;

    public FollowedObjects Heap { get; set; } = start.Heap;

    public WalkPoint Point => new(_variables, Heap);

    /// <summary>
    /// Whether the program has named the variable. The compiler's own locals have names that no program can
    /// write.
    /// </summary>
    public static bool IsNamed(Variable? variable) => variable?.Name?.Contains(' ', StringComparison.Ordinal) == false;

    public Value ValueOf(Variable variable) => _variables[variable] ?? Value.Unknown;

    public Node? NodeOf(Variable variable) => ValueOf(variable).Node;

    /// <summary>
    /// The variable's object. One that is held with <c>full</c> is followed from here on, wherever it came
    /// from.
    /// </summary>
    public Node? Follow(Variable variable, GftType type, Instruction step)
    {
        bool isOwned = type is ObjectType { Access: Access.Full } && walk.Inquiry.Types.MayHold(type);
        return NodeOf(variable) ?? (isOwned ? Create(variable, type, step) : null);
    }

    public Node Create(Variable variable, GftType type, Instruction step)
    {
        Node node = walk.NodeFor(variable, step, type);
        Heap = Heap.With(node, type switch
        {
            ObjectType state => new ObjectFacts(OwnerTypes.ClassesOf(state)),
            FixedType { Class: var @class } => new ObjectFacts([@class]),
            _ => new ObjectFacts([]),
        });
        Define(variable, Value.Of(node), step);
        return node;
    }

    public void Escape(params IEnumerable<Variable> variables) => Heap = Heap.Escape(variables.Select(NodeOf));

    /// <summary>Gives the variable a value that tells something of the operands' objects.</summary>
    public void Derive(Variable result, IEnumerable<Variable> operands, Instruction step) =>
        Define(result, new Value(null, [.. operands.SelectMany(operand => ValueOf(operand).Subjects)]), step);

    public void Define(Variable variable, Value value, Instruction step)
    {
        Node? old = NodeOf(variable);
        bool isBlank = variable.BaseType is PrimitiveType && value.About.IsEmpty;
        _variables = isBlank ? _variables.Remove(variable) : _variables.Set(variable, value, false);
        if (!walk.IsOutermost)
        {
            return;
        }

        if (old != value.Node && IsNamed(variable) && Heap[old]?.Keeper == variable)
        {
            Replace(old, step);
        }

        if (Heap[value.Node] is { } facts && Outlasts(variable, facts))
        {
            Heap = Heap.Change(value.Node, _ => facts with { Keeper = variable, Dropped = null });
        }
    }

    public void Remove(Variable variable) => _variables = _variables.Remove(variable);

    /// <summary>Records that the value is stored in a field or an element.</summary>
    public void Store(Node? owner, FieldSymbol? field, Node? value, Instruction step)
    {
        bool isOwned = field is null || field.Type.ObjectPart is null or { Access: Access.Full };
        if (owner is null || Heap[owner] is null || !isOwned)
        {
            Heap = Heap.Escape(value);
        }
        else if (field is null)
        {
            Load(owner, value, step);
        }
        else if (value is null)
        {
            Heap = Heap.Change(owner, facts => facts with { Slots = facts.Slots.Remove(field) });
        }
        else if (Heap[owner]?.Slots.GetValueOrDefault(field)?.Node != value)
        {
            Slot slot = new(Settle(value, field, step), walk.PlaceOf(step));
            Heap = Heap.Change(owner, facts => facts with { Slots = facts.Slots.SetItem(field, slot) });
        }
    }

    private static bool Outlasts(Variable variable, ObjectFacts facts)
    {
        if (facts.Keeper is not { } keeper)
        {
            return true;
        }

        bool isBetter = !IsNamed(keeper) || facts.Dropped is not null || variable.ScopeEnd > keeper.ScopeEnd;
        return IsNamed(variable) && isBetter;
    }

    // An object that owns nothing starts afresh in its field, so that it is not mixed up with what it was on
    // other paths.
    private Node Settle(Node value, FieldSymbol field, Instruction step)
    {
        if (field.Type.ObjectPart is not { } type
            || walk.Inquiry.Types.MayOwn(type)
            || Heap[value] is not { Slots.IsEmpty: true, Cargo: null } facts)
        {
            return value;
        }

        Node settled = walk.NodeFor(field, step, type);
        Heap = Heap.Escape(value).With(settled, new ObjectFacts(facts.Classes));
        return settled;
    }

    // An element is not followed. Only the fact that some element is unfinished is kept.
    private void Load(Node collection, Node? element, Instruction step)
    {
        ClassSymbol? state = element is { IsState: true } && Heap[element] is { SharedAt: null }
            ? Heap.UnfinishedState(element) ?? Heap.Inside(element, throughFixed: false)?.State
            : null;
        Heap = Heap.Escape(element);
        if (state is not null && Heap[collection] is not { Cargo.IsSure: true })
        {
            Burden cargo = new(state, walk.PlaceOf(step)) { Holder = collection };
            Heap = Heap.Change(collection, facts => facts with { Cargo = cargo, MayBeDrained = false, Doubts = [] });
        }
    }

    private void Replace(Node? old, Instruction step)
    {
        walk.Inquiry.Affords(_variables.Entries().Count);
        Variable? heir = _variables.Entries().Find(each => each.Value.Node == old && IsNamed(each.Variable)).Variable;
        Heap = Heap.Change(old, facts => heir is null
            ? facts with { Dropped = new Drop(step.Span, "is overwritten") }
            : facts with { Keeper = heir });
    }
}
