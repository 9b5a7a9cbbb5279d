using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;

namespace Gft.Compiler.Emit.Bodies;

/// <summary>
/// Finds the temporaries that need no local: each is used once, by a step that loads its operands in order, and is defined
/// just before it. Its definition is then emitted where it is loaded, which keeps the order of all effects.
/// </summary>
internal static class StackTemporaries
{
    private const int DeepestTree = 24;

    /// <summary>The defining step of each such temporary.</summary>
    public static Dictionary<Variable, Instruction> Find(LoweredFunction function, ProgramPlan plan)
    {
        VariableStorage storage = function.Storage;
        Dictionary<Variable, Instruction> found = [];

        // The finished trees that could still become operands, the latest on top. A terminator leaves none.
        Stack<(Instruction Root, int Depth)> trees = [];
        foreach (LoweredBlock block in function.Blocks)
        {
            foreach (Instruction step in block.Steps)
            {
                int depth = 0;

                // A terminator is emitted after its block's protected region.
                IReadOnlyList<Variable> operands = trees.Count > 0 && LoadsInOrder(step, plan) && !(step is Terminator && block.Source.Handler is not null) ? step.Operands : [];
                for (int i = operands.Count - 1; i >= 0; i--)
                {
                    if (trees.TryPeek(out (Instruction Root, int Depth) last) && last.Root.Defined == storage.HomeOf(operands[i]))
                    {
                        found[storage.HomeOf(operands[i])] = trees.Pop().Root;
                        depth = Math.Max(depth, last.Depth + 1);
                    }
                }

                if (depth < DeepestTree && LeavesValue(step) && step.Defined is { } result && storage.UsesOf(result) == 1
                    && storage.NameOf(result) is null && storage.IsDefinedOnce(result) && !storage.ShapeOf(result).IsVoid)
                {
                    trees.Push((step, depth));
                }
                else
                {
                    trees.Clear();
                }
            }
        }

        return found;
    }

    private static bool LeavesValue(Instruction step) =>
        step is Assign or Copy or Cast or Unary or Binary or Concat or Read or Call or New or NewArray or ArrayOf or ArrayLength or DynamicOperation;

    private static bool LoadsInOrder(Instruction step, ProgramPlan plan) => step switch
    {
        Assign or Copy or Unary or Binary or Print or Call or New or NewArray or ArrayOf or ArrayLength or DynamicOperation => true,
        Branch or TestNull or Return or Cast { To: PrimitiveType } or Read { Location: FieldLocation } => true,
        Swap { Old: null, Location: FieldLocation { Field: var field } } => !plan.Loans.MayHoldMarker(field),
        Concat => !step.MayThrow,
        _ => false,
    };
}
