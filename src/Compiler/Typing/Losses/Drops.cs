using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Losses;

/// <summary>Notes what is lost where the function being checked lets go of an object.</summary>
internal sealed class Drops(FunctionWalk walk, WalkCursor at)
{
    private OwnerTypes Types => walk.Inquiry.Types;

    private List<Finding> Findings => walk.Inquiry.Findings;

    /// <summary>A reference to a state is the last that matters if it has <c>full</c>.</summary>
    public void Release(Node? node, Variable variable, GftType type, Drop drop)
    {
        if (walk.IsOutermost && OwnerTypes.IsFull(type) && at.Heap[node] is { } facts)
        {
            NoteInside(node, facts, Describe(variable), drop);
            LetGoOfParts(node, variable, drop);
        }
    }

    /// <summary>
    /// A change of state drops the fields of the old one, but for those that the function has taken out.
    /// </summary>
    public void ReleaseFields(Node? target, Update step)
    {
        if (!walk.IsOutermost || at.Heap[target] is not { } owner)
        {
            return;
        }

        Drop drop = new(step.Span, "is lost to this state change");
        foreach (FieldSymbol field in step.From.Class.Fields.Except(step.Dropped).Where(field => OwnerTypes.IsFull(field.Type)))
        {
            string subject = $"the field `{field.Name}`";
            Node? held = owner.Slots.GetValueOrDefault(field)?.Node;
            if (at.Heap[held] is { } facts)
            {
                NoteInside(held, facts, subject, drop);
            }
            else if (field.Type is ObjectType type && !Types.MayBeTransient(type) && Types.Certain(type.Class) is { } burden)
            {
                Findings.Add(new LostInside(null, subject, drop, burden));
            }
        }
    }

    public void NoteWeakening(Node? node, Variable variable, GftType from, GftType to, Instruction step)
    {
        (Access? before, Access? after) = (from.ObjectPart?.Access, to.ObjectPart?.Access);
        if (walk.IsOutermost && before != Access.Full && after == Access.Full)
        {
            Findings.Add(new Regained(node));
            at.Heap = at.Heap.Change(node, facts => facts with { SharedAt = null });
        }
        else if (before == Access.Full && after == Access.Shared)
        {
            Weaken(node, variable, step.Span);
        }
    }

    /// <summary>
    /// The function ends, so each fixed object, array and shared object that no other code has is dropped.
    /// </summary>
    public void Leave(Block block, Lazy<TypeFlow> flow)
    {
        Terminator exit = block.Terminator;
        List<Variable> kept = [.. exit.Operands, .. ParametersThatGoBack()];
        if (exit is Throw)
        {
            Unwind(flow.Value.Before(block, block.Instructions.Count), kept, exit);
        }

        at.Escape(kept);
        HashSet<Node> parts =
            [.. at.Heap.Objects.Values.SelectMany(facts => facts.Slots.Values).Select(slot => slot.Node)];
        foreach ((Node node, ObjectFacts facts) in at.Heap.Objects)
        {
            if (facts.Keeper is not { } keeper || parts.Contains(node))
            {
                continue;
            }

            Drop drop = facts.Dropped ?? EndOf(keeper, exit);
            if (facts.SharedAt is { } shared && at.Heap.UnfinishedState(node) is { } state)
            {
                Findings.Add(new Weakened(node, Describe(keeper), shared, state) { Drop = drop });
            }
            else if ((!node.IsState || facts.SharedAt is not null) && at.Heap.Inside(node, throughFixed: true) is { } burden)
            {
                Findings.Add(new LostInside(node, Describe(keeper), drop, burden));
            }
        }
    }

    private static string Describe(Variable variable) =>
        variable.Name is null || WalkCursor.IsNamed(variable) ? variable.Description : "this value";

    private static Drop EndOf(Variable keeper, Terminator exit)
    {
        if (!WalkCursor.IsNamed(keeper))
        {
            return new Drop(keeper.Span, "is discarded");
        }

        // A parameter has no end of its own.
        bool hasEnd = keeper.ScopeEnd > keeper.Span.End && keeper.ScopeEnd <= keeper.Span.Source.Text.Length;
        bool isInScope = keeper.Span.Start <= exit.Span.Start && exit.Span.Start < keeper.ScopeEnd;
        if (hasEnd && !isInScope)
        {
            return new Drop((keeper.Span with { End = keeper.ScopeEnd }).LastCharacter, "goes out of scope");
        }

        return new Drop(exit.Span, exit is Throw ? "is lost to this exception" : "goes out of scope");
    }

    private IEnumerable<Variable> ParametersThatGoBack() => walk.Function.Parameters
        .Zip(walk.Function.Symbol.Signature.Parameters)
        .Where(each => !each.First.IsUnrestricted && each.Second.Outgoing.ObjectPart is not { Access: Access.Pure })
        .Select(each => each.First);

    private void Unwind(FlowContext context, List<Variable> kept, Terminator exit)
    {
        kept.AddRange(context.Loans.SelectMany(loan => loan.Location.Operands.Append(loan.Result)));
        at.Escape(kept);
        foreach ((Variable variable, GftType type) in context.Types.Entries().Where(each => !kept.Contains(each.Variable)))
        {
            Release(at.Follow(variable, type, exit), variable, type, new Drop(exit.Span, "is lost to this exception"));
        }
    }

    private void Weaken(Node? node, Variable variable, Span span)
    {
        if (!walk.IsOutermost)
        {
            at.Heap = at.Heap.Escape(node);
            return;
        }

        if (at.Heap[node] is { } facts && OwnerTypes.Unfinished(facts.Classes) is { } state)
        {
            Findings.Add(new Weakened(node, Describe(variable), span, state));
        }

        at.Heap = at.Heap.Change(node, known => known with { SharedAt = span });
    }

    // An owner that may itself be unfinished has its warning from typing.
    private void NoteInside(Node? node, ObjectFacts facts, string subject, Drop drop)
    {
        bool mayBeTransient = facts.Classes.Any(@class => Types.MayBeTransient(ObjectType.Fresh(@class)));
        if (!mayBeTransient && at.Heap.Inside(node, throughFixed: false) is { } burden)
        {
            Findings.Add(new LostInside(node, subject, drop, burden));
        }
    }

    // The fixed objects and arrays in a dropped state may have other references, so they are judged when the
    // function ends.
    private void LetGoOfParts(Node? node, Variable owner, Drop drop)
    {
        List<Node> parts = [.. at.Heap[node]?.Slots.Values.Select(slot => slot.Node) ?? []];
        at.Heap = at.Heap.Change(node, facts => facts with { Slots = facts.Slots.Clear(), Keeper = null });
        foreach (Node part in parts)
        {
            if (part.IsState)
            {
                LetGoOfParts(part, owner, drop);
            }
            else if (!WalkCursor.IsNamed(at.Heap[part]?.Keeper))
            {
                at.Heap = at.Heap.Change(part, facts => facts with { Keeper = owner, Dropped = drop });
            }
        }
    }
}
