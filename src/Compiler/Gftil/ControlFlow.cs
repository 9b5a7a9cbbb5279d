namespace Gft.Compiler.Gftil;

/// <summary>Turns the blocks that a translation has linked together into the body of a function.</summary>
public static class ControlFlow
{
    /// <summary>The blocks reachable from <paramref name="entry"/> in reverse post-order, without needless jumps.</summary>
    public static List<Block> Arrange(Block entry)
    {
        List<Block> blocks = Order(entry);
        if (blocks.Count == 1)
        {
            return blocks;
        }

        for (int i = blocks.Count - 1; i >= 0; i--)
        {
            blocks[i].Terminator = Shortened(blocks[i].Terminator, i);
        }

        MergeChains(Order(entry));
        return Order(entry);
    }

    // Only forward jumps are followed, and those are already shortened, so an empty endless loop cannot trap this.
    private static Terminator Shortened(Terminator terminator, int position)
    {
        Block Destination(Block target) =>
            target.Index > position && target is { Instructions.Count: 0, Terminator: Jump jump } ? jump.Target : target;

        return terminator.Redirected(Destination);
    }

    private static void MergeChains(List<Block> blocks)
    {
        int[] entries = new int[blocks.Count];
        entries[0] = 1;
        foreach (Block block in blocks)
        {
            foreach (Block successor in Exits(block))
            {
                entries[successor.Index]++;
            }
        }

        foreach (Block block in blocks.Where(block => entries[block.Index] > 0))
        {
            while (block.Terminator is Jump { Target: var next } && entries[next.Index] == 1 && ReferenceEquals(next.Handler, block.Handler))
            {
                block.Instructions.AddRange(next.Instructions);
                block.Terminator = next.Terminator;
                entries[next.Index] = 0;
            }
        }
    }

    private static List<Block> Order(Block entry)
    {
        List<Block> finished = [];
        HashSet<Block> seen = [entry];
        List<Visit> path = [new Visit(entry)];
        while (path.Count > 0)
        {
            Visit visit = path[^1];
            if (visit.Remaining == 0)
            {
                finished.Add(visit.Block);
                path.RemoveAt(path.Count - 1);
            }
            else if (visit.Exits[--visit.Remaining] is var next && seen.Add(next))
            {
                path.Add(new Visit(next));
            }
        }

        finished.Reverse();
        for (int i = 0; i < finished.Count; i++)
        {
            finished[i].Index = i;
        }

        return finished;
    }

    /// <summary>The blocks that control can go to from this one, by an exception too.</summary>
    internal static IReadOnlyList<Block> Exits(Block block) =>
        block.Handler is null ? block.Terminator.Successors : [.. block.Terminator.Successors, block.Handler.Entry];

    private sealed class Visit
    {
        public Visit(Block block)
        {
            Block = block;
            Exits = ControlFlow.Exits(block);
            Remaining = Exits.Count;
        }

        public Block Block { get; }

        public IReadOnlyList<Block> Exits { get; }

        public int Remaining { get; set; }
    }
}
