using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>
/// Removes the writes of a state change that would store what is there already, the tests that typing has settled, and then the
/// temporaries that nothing uses.
/// </summary>
internal static class DeadCodeElimination
{
    public static void Remove(LoweredFunction function, ProgramPlan plan)
    {
        foreach (LoweredBlock block in function.Blocks.Where(block => block.Steps.Exists(step => step is Update)))
        {
            SkipUnchangedFields(block.Steps, function.Storage, plan.Layouts);
        }

        StoreForwarding stores = new(function.Storage, plan.Layouts);
        foreach (LoweredBlock block in function.Blocks)
        {
            stores.Reduce(block.Steps);
        }

        if (function.Blocks.Any(block => block.Steps is [Unreachable]))
        {
            SkipSettledTests(function);
        }

        VariableStorage storage = function.Storage;
        foreach (LoweredBlock block in function.Blocks)
        {
            foreach (Instruction step in block.Steps)
            {
                storage.CountUses(step, 1);
            }
        }

        for (int i = function.Blocks.Count - 1; i >= 0; i--)
        {
            RemoveUnused(function.Blocks[i].Steps, storage, plan);
        }
    }

    // Going backwards, so that a removal frees the steps that fed it.
    private static void RemoveUnused(List<Instruction> steps, VariableStorage storage, ProgramPlan plan)
    {
        int firstKept = steps.Count;
        for (int i = steps.Count - 1; i >= 0; i--)
        {
            bool isUnused = steps[i].Defined is { } result && storage.UsesOf(result) == 0 && storage.NameOf(result) is null;
            if (isUnused && HasNoEffect(steps[i], plan))
            {
                storage.CountUses(steps[i], -1);
            }
            else
            {
                steps[--firstKept] = isUnused ? WithoutResult(steps[i], plan) : steps[i];
            }
        }

        steps.RemoveRange(0, firstKept);
    }

    // Reading an element fails if .NET code has left a null there.
    private static Instruction WithoutResult(Instruction step, ProgramPlan plan) =>
        step is Swap swap && (swap.Location is FieldLocation || !plan.Exposure.UsesDotNet) ? swap with { Old = null } : step;

    private static bool HasNoEffect(Instruction step, ProgramPlan plan) =>
        step is Constant or Copy or Assign || (step is Read { Location: FieldLocation { Field: var field } } && !plan.Loans.MayHoldMarker(field));

    // The last arm of a match that covers every state needs no test.
    private static void SkipSettledTests(LoweredFunction function)
    {
        HashSet<Block> reached = [function.Blocks[0].Source];
        foreach ((Block block, List<Instruction> steps) in function.Blocks)
        {
            if (steps[^1] is TestState { WhenFalse: { Instructions.Count: 0, Terminator: Unreachable } } test)
            {
                steps[^1] = new Jump(test.Span, test.WhenTrue);
            }

            reached.UnionWith((steps[^1] as Terminator)?.Successors ?? []);
            if (block.Handler is { } handler)
            {
                reached.Add(handler.Entry);
            }

            if (steps is [Unreachable] && !reached.Contains(block))
            {
                steps.Clear();
            }
        }
    }

    private static void SkipUnchangedFields(List<Instruction> steps, VariableStorage storage, Layouts layouts)
    {
        // The temporaries that still equal the slot that they were read from.
        Dictionary<Variable, (Variable Owner, Slot Slot)> reads = [];
        for (int i = 0; i < steps.Count; i++)
        {
            Instruction step = steps[i] is Guarded guarded ? guarded.Step : steps[i];
            if (step is Update update)
            {
                Layout layout = layouts[update.Class];
                bool IsChanged((FieldSymbol Field, Variable Value) write) =>
                    reads.GetValueOrDefault(storage.HomeOf(write.Value)) != (storage.HomeOf(update.Target), layout.SlotOf(write.Field));
                steps[i] = new ChangeState(update.Span, update.Target, update.From.Class, update.Class, [.. update.Class.Fields.Zip(update.Arguments).Where(IsChanged)]);
            }

            bool mayWrite = step is not (Read or Constant or Copy or Assign or New or TrackingStep or CheckClass or CheckLoans
                or Binary { Type: PrimitiveType } or Unary { Type: PrimitiveType });
            if (reads.Count > 0 && (mayWrite || (step.Defined is { } defined && !storage.IsDefinedOnce(defined))))
            {
                reads = [];
            }

            if (step is Read { Location: FieldLocation { Field.Owner.Kind: ClassKind.State } source } read && storage.IsDefinedOnce(read.Result))
            {
                reads[read.Result] = (storage.HomeOf(source.Owner), layouts[source.Field.Owner].SlotOf(source.Field));
            }
        }
    }
}
