using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Text;
using VariableDefinition = Mono.Cecil.Cil.VariableDefinition;

namespace Gft.Compiler.Emit.Bodies;

/// <summary>Gives each variable a local by a linear scan, so that those whose lives do not overlap share one.</summary>
internal sealed class LocalSlots(LoweredFunction function, MethodWriter il, Func<Variable, bool> needsLocal)
{
    // The JIT keeps only so many locals in registers, so beyond this a name no longer earns a local of its own.
    private const int MostNamed = 512;

    private readonly List<Life> _lives = [];
    private readonly Dictionary<Variable, Life> _byHome = [];
    private readonly List<(int Head, int End)> _loops = [];

    public Dictionary<Variable, VariableDefinition> Assign()
    {
        Survey();
        if (_lives.Count == 0)
        {
            return [];
        }

        ExtendOverLoops();
        Dictionary<Variable, VariableDefinition> locals = [];
        Dictionary<Shape, Stack<VariableDefinition>> free = [];
        PriorityQueue<Variable, int> living = new();
        Dictionary<Variable, VariableDefinition> named = [];
        foreach (Life life in _lives)
        {
            while (living.TryPeek(out Variable? ended, out int end) && end < life.Start)
            {
                living.Dequeue();
                free.TryAdd(function.Storage.ShapeOf(ended), []);
                free[function.Storage.ShapeOf(ended)].Push(locals[ended]);
            }

            Shape shape = function.Storage.ShapeOf(life.Home);
            if (function.Storage.NameOf(life.Home) is not null && named.Count < MostNamed)
            {
                locals[life.Home] = named[life.Home] = il.NewLocal(il.Assembler.Types.Of(shape));
                continue;
            }

            VariableDefinition local = locals[life.Home] = free.GetValueOrDefault(shape) is { Count: > 0 } spare ? spare.Pop() : il.NewLocal(il.Assembler.Types.Of(shape));
            living.Enqueue(life.Home, life.End);
            if (local.Index > Limits.ValuesInUse)
            {
                throw new EmitLimitException(life.Home.Span, "more than 65,000 values are in use at this point of one function");
            }
        }

        il.SourceMap.Locals = named.Count > 0 ? new VisibleLocals(function, named) : null;
        return locals;
    }

    private void Survey()
    {
        int position = 0;
        int[] starts = new int[function.Blocks.Count];
        foreach (Variable parameter in function.Source.Parameters)
        {
            Touch(parameter, -1);
        }

        foreach (LoweredBlock block in function.Blocks)
        {
            starts[block.Source.Index] = position;
            Touch(block.Source.Handler?.Exception, position);
            foreach (Instruction step in block.Steps)
            {
                IReadOnlyList<Variable> operands = step.Operands;
                for (int i = 0; i < operands.Count; i++)
                {
                    Touch(operands[i], position);
                }

                Touch(step.Defined, position++);
            }

            Touch(block.Source.Handler?.Exception, position - 1);
            _loops.AddRange(block.Source.Terminator.Successors.Where(next => next.Index <= block.Source.Index).Select(head => (starts[head.Index], position - 1)));
        }
    }

    private void Touch(Variable? variable, int position)
    {
        if (variable is null || function.Storage.HomeOf(variable) is var home && !needsLocal(home))
        {
            return;
        }

        if (!_byHome.TryGetValue(home, out Life? life))
        {
            _lives.Add(_byHome[home] = life = new Life(home, position));
        }

        life.End = position;
    }

    // A variable is assigned before it is used, so it lives across a loop's back edge only if it began before the loop.
    private void ExtendOverLoops()
    {
        if (_loops.Count == 0)
        {
            return;
        }

        Queue<(int Head, int End)> ahead = new(_loops.GroupBy(loop => loop.Head, (head, loops) => (Head: head, End: loops.Max(loop => loop.End))).OrderBy(loop => loop.Head));
        List<(int Head, int End)> open = [];
        PriorityQueue<Life, int> ending = new(_lives.Select(life => (life, life.End)));
        while (ending.TryDequeue(out Life? life, out int end))
        {
            while (ahead.TryPeek(out (int Head, int End) next) && next.Head <= end)
            {
                open.Add(ahead.Dequeue());
            }

            open.RemoveAll(loop => loop.End <= end);
            life.End = open.Aggregate(end, (latest, loop) => loop.Head > life.Start ? Math.Max(latest, loop.End) : latest);
            if (life.End > end)
            {
                ending.Enqueue(life, life.End);
            }
        }
    }

    private sealed class Life(Variable home, int start)
    {
        public Variable Home => home;

        public int Start => start;

        public int End { get; set; }
    }
}
