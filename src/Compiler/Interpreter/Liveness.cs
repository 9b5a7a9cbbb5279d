using System.Collections.Concurrent;
using Gft.Compiler.Gftil;

namespace Gft.Compiler.Interpreter;

/// <summary>Tells where the value of a variable may still be used.</summary>
internal sealed class Liveness(Function function)
{
    private readonly ConcurrentDictionary<Variable, HashSet<Point>> _live = [];

    // An exception can lead from any step of a block to its handler; an edge from the block's end covers them all.
    private readonly ILookup<Block?, Block> _predecessors = function.Blocks
        .SelectMany(block => block.Terminator.Successors.Append(block.Handler?.Entry).Select(next => (next, block)))
        .ToLookup(edge => edge.next, edge => edge.block);

    private readonly ILookup<Variable, Point> _uses = function.Blocks
        .SelectMany(block => Enumerable.Range(0, block.Instructions.Count + 1).Select(index => new Point(block, index)))
        .SelectMany(point => point.Step.Operands.Select(operand => (operand, point)))
        .ToLookup(use => use.operand, use => use.point);

    public bool IsLive(Variable variable, Frame frame) =>
        _live.GetOrAdd(variable, Find).Contains(new Point(frame.Block, frame.Index));

    private HashSet<Point> Find(Variable variable)
    {
        HashSet<Point> live = [.. _uses[variable]];
        Stack<Point> pending = new(live);
        while (pending.TryPop(out Point point))
        {
            foreach (Point earlier in Before(point))
            {
                if (earlier.Step.Defined != variable && live.Add(earlier))
                {
                    pending.Push(earlier);
                }
            }
        }

        return live;
    }

    private IEnumerable<Point> Before(Point point) => point.Index > 0
        ? [point with { Index = point.Index - 1 }]
        : _predecessors[point.Block].Select(block => new Point(block, block.Instructions.Count));

    /// <summary>The moment before a step.</summary>
    private readonly record struct Point(Block Block, int Index)
    {
        public Instruction Step => TypeFlow.StepAt(Block, Index);
    }
}
