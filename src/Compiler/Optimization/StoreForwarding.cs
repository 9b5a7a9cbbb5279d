using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>
/// Within a run of steps that nothing can interrupt, reads a state's number or <c>bool</c> field from the variable that was just
/// written to it, and drops the writes, of such fields and of the state itself, that are overwritten unseen. Opening, using and
/// closing an object then happens in registers. The JIT cannot do this, since it keeps every store to the heap.
/// </summary>
internal sealed class StoreForwarding(VariableStorage storage, Layouts layouts)
{
    // Stands for the tag among the slots of a layout.
    private static readonly Slot Tag = new(Shape.Dyn, -1);

    public void Reduce(List<Instruction> steps)
    {
        if (steps.Count(step => step is ChangeState || (step is Swap && CellOf(step) is not null)) > 1)
        {
            ForwardWrites(steps);
            DropOverwritten(steps);
        }
    }

    private static bool IsScalar(FieldSymbol field) => field is { Owner.Kind: ClassKind.State, Type: PrimitiveType { Kind: <= Primitive.Bool } };

    // A step that neither looks at any scalar field or tag, nor lets other code run, nor can end the run by failing.
    private static bool IsQuiet(Instruction step) => !step.MayThrow && step switch
    {
        Constant or Assign or Count or Share or Copy { From: PrimitiveType } or Unary { Type: PrimitiveType } or Binary { Type: PrimitiveType } => true,
        Read or Swap => true,
        _ => false,
    };

    private Cell CellOf(Variable owner, FieldSymbol field) => new(storage.HomeOf(owner), layouts[field.Owner], layouts[field.Owner].SlotOf(field));

    private Cell? CellOf(Instruction step) => step is Read or Swap && step.Accessed is FieldLocation at && IsScalar(at.Field) ? CellOf(at.Owner, at.Field) : null;

    private void ForwardWrites(List<Instruction> steps)
    {
        List<(Cell Cell, Variable Value)> known = [];
        void Written(Cell cell, Variable value)
        {
            // Another variable may refer to the same object.
            known.RemoveAll(entry => entry.Cell.Layout == cell.Layout && entry.Cell.Slot == cell.Slot);
            known.Add((cell, storage.HomeOf(value)));
        }

        for (int i = 0; i < steps.Count; i++)
        {
            Cell? cell = CellOf(steps[i]);
            if (steps[i] is Read read && cell is not null && known.Find(entry => entry.Cell == cell).Value is { } value)
            {
                steps[i] = new Copy(read.Span, read.Result, value, read.Location.Type, read.Location.Type);
            }
            else if (steps[i] is Swap swap && cell is not null)
            {
                Written(cell, swap.Value);
            }
            else if (steps[i] is ChangeState change)
            {
                foreach ((FieldSymbol field, Variable written) in change.Writes.Where(write => IsScalar(write.Field)))
                {
                    Written(CellOf(change.Target, field), written);
                }
            }
            else if (!IsQuiet(steps[i]))
            {
                known.Clear();
            }

            if (steps[i].Defined is { } defined && storage.HomeOf(defined) is var home)
            {
                known.RemoveAll(entry => entry.Value == home || entry.Cell.Owner == home);
            }
        }
    }

    // Going backwards, `dead` has the cells whose present value nothing will see.
    private void DropOverwritten(List<Instruction> steps)
    {
        HashSet<Cell> dead = [];
        int firstKept = steps.Count;
        for (int i = steps.Count - 1; i >= 0; i--)
        {
            Instruction? step = steps[i];
            if (step.Defined is { } defined)
            {
                dead.RemoveWhere(cell => cell.Owner == storage.HomeOf(defined));
            }

            if (step is Swap { Old: null } && CellOf(step) is { } written)
            {
                step = dead.Add(written) ? step : null;
            }
            else if (CellOf(step) is { } read)
            {
                dead.RemoveWhere(cell => cell.Layout == read.Layout && cell.Slot == read.Slot);
            }
            else if (step is ChangeState change)
            {
                step = Trimmed(change, dead);
            }
            else if (!IsQuiet(step))
            {
                dead.Clear();
            }

            if (step is not null)
            {
                steps[--firstKept] = step;
            }
        }

        steps.RemoveRange(0, firstKept);
    }

    private ChangeState Trimmed(ChangeState change, HashSet<Cell> dead)
    {
        (Variable owner, Layout layout) = (storage.HomeOf(change.Target), layouts[change.Class]);
        ChangeState trimmed = change with
        {
            WritesTag = dead.Add(new Cell(owner, layout, Tag)),
            Writes = [.. change.Writes.Where(write => !IsScalar(write.Field) || dead.Add(CellOf(owner, write.Field)))],
        };

        // The old state's fields that the new one has no use for are never read again.
        dead.UnionWith(change.From.Fields.Where(IsScalar).Select(field => CellOf(owner, field)).Except(change.Class.Fields.Select(field => CellOf(owner, field))));

        // Releasing the old fields asks which state has them.
        if (layout.HasCountedFields(change.From, layouts))
        {
            dead.RemoveWhere(cell => cell.Slot == Tag);
        }

        return trimmed;
    }

    private sealed record Cell(Variable Owner, Layout Layout, Slot Slot);
}
