using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Losses;

/// <summary>What each step of one block does to the objects that are followed.</summary>
internal sealed class StepFollower(FunctionWalk walk, Block block, WalkPoint start)
{
    private readonly WalkCursor _at = new(walk, start);

    private OwnerTypes Types => walk.Inquiry.Types;

    private Drops Drops => field ??= new(walk, _at);

    /// <summary>Null if the end of the block cannot be reached.</summary>
    public WalkPoint? FollowAll() => block.Instructions.TrueForAll(Follow) ? _at.Point : null;

    private bool Follow(Instruction step)
    {
        switch (step)
        {
            case Call call:
                return new CallFollower(walk, _at, call).Follow();
            case Refine refine:
                return Narrow(refine);
            case Retyping retyping:
                Retype(retyping);
                break;
            case Split split:
                Alias(split, split.Source, split.From, split.Taken);
                break;
            case Move move:
                Alias(move, move.Source, move.Type, move.Type);
                break;
            case Copy copy:
                Alias(copy, copy.Source, GftType.Dyn, copy.To);
                break;
            case Cast cast:
                Alias(cast, cast.Source, GftType.Dyn, cast.To);
                break;
            case New made:
                Make(made, Transfer.TypeOfNew(made.Class), made.Class);
                break;
            case ArrayOf or NewArray when step is Definition made:
                Make(made, made.Result.BaseType.NonNull, null);
                break;
            case Update update:
                ChangeState(update);
                break;
            case Read or Lend or Swap or Restore when step.Accessed is { } location:
                UseLocation(step, location);
                break;
            case Constant or Unary or Binary or Concat or ArrayLength when step is Definition computed:
                _at.Derive(computed.Result, step.Operands, step);
                break;
            case Print:
                break;
            default:
                // Any other step may keep its operands, which can only silence a warning.
                _at.Escape(step.Operands);
                if (step.Defined is { } result)
                {
                    _at.Derive(result, step.Operands, step);
                }

                break;
        }

        return true;
    }

    private bool Narrow(Retyping step)
    {
        FollowedObjects? narrowed = step.To.ObjectPart is { } known
            ? _at.Heap.Narrow(_at.NodeOf(step.Variable), known.Class, isIn: true)
            : _at.Heap;
        _at.Heap = narrowed ?? _at.Heap;
        return narrowed is not null;
    }

    private void Alias(Definition step, Variable source, GftType from, GftType to)
    {
        Node? node = _at.Follow(source, from, step);
        if (to is DynType)
        {
            _at.Escape(source);
        }

        Drops.NoteWeakening(node, source, from, to, step);
        _at.Define(step.Result, _at.ValueOf(source), step);
    }

    private void Retype(Retyping step)
    {
        Variable variable = step.Variable;
        if (step.From is DynType && step.To is ObjectType checkedType)
        {
            // What came from Dyn has references that are not followed.
            _at.Escape(variable);
            _at.Heap = _at.Heap.With(_at.Create(variable, checkedType, step), ObjectFacts.Escaped);
            return;
        }

        Node? node = _at.Follow(variable, step.From, step);
        if (step is Release || IsLastOfParameter(step))
        {
            Drops.Release(node, variable, step.From, new Drop(step.Span, "is dropped"));
            _at.Remove(variable);
        }
        else if (step.To is DynType && step.From.ObjectPart is { Permission.CanWrite: true })
        {
            _at.Escape(variable);
        }
        else if (step is Merge { Held: var held } && _at.NodeOf(held) != node)
        {
            _at.Escape(variable, held);
            _at.Define(variable, Value.Of(node ?? _at.NodeOf(held)), step);
        }
        else
        {
            Drops.NoteWeakening(node, variable, step.From, step.To, step);
        }
    }

    // A parameter that the caller does not get back ends as `pure`, just before the return.
    private bool IsLastOfParameter(Retyping step) =>
        step is StaticAssert { To.ObjectPart.Access: Access.Pure }
        && block.Terminator is Return exit
        && exit.Span == step.Span
        && walk.Function.Parameters.Contains(step.Variable);

    private void Make(Definition step, GftType type, ClassSymbol? @class)
    {
        List<(FieldSymbol? Field, Node? Node)> parts = Parts(step, step.Operands, @class, type);
        Node? made = Types.MayHold(type) ? _at.Create(step.Result, type, step) : null;
        if (made is null)
        {
            _at.Define(step.Result, Value.Unknown, step);
        }

        parts.ForEach(part => _at.Store(made, part.Field, part.Node, step));
    }

    private List<(FieldSymbol? Field, Node? Node)> Parts(
        Instruction step, IReadOnlyList<Variable> values, ClassSymbol? @class, GftType type)
    {
        List<FieldSymbol> fields = [.. @class?.Fields ?? []];
        GftType element = (type as ArrayType)?.Element ?? GftType.Dyn;
        (FieldSymbol?, Node?) Part(Variable value, FieldSymbol? field) =>
            (field, _at.Follow(value, field?.Type ?? element, step));
        return [.. values.Select((value, i) => Part(value, fields.ElementAtOrDefault(i)))];
    }

    private void ChangeState(Update step)
    {
        List<(FieldSymbol? Field, Node? Node)> parts = Parts(step, step.Arguments, step.Class, step.From);
        Node? target = _at.Follow(step.Target, step.From, step);
        Drops.ReleaseFields(target, step);
        _at.Heap = _at.Heap.Drain(target).Change(target, facts => facts with
        {
            Classes = [step.Class],
            Slots = facts.Slots.Clear(),
            ChangedAt = walk.PlaceOf(step),
        });
        parts.ForEach(part => _at.Store(target, part.Field, part.Node, step));
    }

    private void UseLocation(Instruction step, Location location)
    {
        Variable reference = location.Operands[0];
        Node? owner = _at.NodeOf(reference);
        FieldSymbol? field = (location as FieldLocation)?.Field;

        if (owner is { IsCollection: true } && Types.IsStandard(field?.Owner))
        {
            // A `foreach` lends straight from a list's array, which then stands for the list.
            if (step is Read { Location.Type: ArrayType } storage)
            {
                _at.Define(storage.Result, Value.Of(owner), step);
                return;
            }

            _at.Escape(reference);
        }

        Node? old = field is null ? null : _at.Heap[owner]?.Slots.GetValueOrDefault(field)?.Node;
        Variable? stored = (step as Swap)?.Value ?? (step as Restore)?.Value;
        Node? value = stored is null ? null : _at.Follow(stored, location.Type, step);
        bool mayTake = step is Swap || (step is Lend && !OwnerTypes.IsNeverFinished(location.Type));
        if (mayTake && OwnerTypes.IsFull(location.Type))
        {
            _at.Heap = _at.Heap.Drain(owner);
        }

        if (step.Defined is { } result)
        {
            _at.Define(result, old is null ? new Value(null, _at.ValueOf(reference).Subjects) : Value.Of(old), step);
        }

        if (step is Restore && field is null)
        {
            _at.Heap = _at.Heap.Escape(value);
        }
        else if (stored is not null)
        {
            _at.Store(owner, field, value, step);
        }
    }
}
