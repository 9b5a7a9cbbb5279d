using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;

namespace Gft.Compiler.Emit.Bodies;

/// <summary>Puts each loop's test after its body, as C# does. That is the shape for which the JIT lays out the tightest loop.</summary>
internal static class BlockOrder
{
    public static List<LoweredBlock> Of(LoweredFunction function)
    {
        // For each test that heads a loop, the last block that jumps back to it.
        Dictionary<int, int> lastRounds = [];
        foreach ((Block block, List<Instruction> steps) in function.Blocks)
        {
            if (steps is [.., Jump { Target: { Index: > 0, Handler: null } head }] && head.Index < block.Index && function.Blocks[head.Index].Steps is [.., Test])
            {
                lastRounds[head.Index] = block.Index;
            }
        }

        Dictionary<int, int> heads = lastRounds.ToDictionary(loop => loop.Value, loop => loop.Key);
        List<LoweredBlock> order = new(function.Blocks.Count);
        foreach (LoweredBlock block in function.Blocks.Where(block => block.Steps.Count > 0 && !lastRounds.ContainsKey(block.Source.Index)))
        {
            order.Add(block);
            if (heads.TryGetValue(block.Source.Index, out int head))
            {
                order.Add(function.Blocks[head]);
            }
        }

        return order;
    }
}
