using System.Collections;
using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Text;
using VariableDefinition = Mono.Cecil.Cil.VariableDefinition;

namespace Gft.Compiler.Emit.Bodies;

/// <summary>A variable of the source, with the local that it has to itself.</summary>
internal sealed class NamedLocal(Variable variable, string name, VariableDefinition slot)
{
    public Variable Variable => variable;

    public string Name => name;

    public VariableDefinition Slot => slot;
}

/// <summary>
/// Tells which variables a debugger shows at a step: those whose scope holds the step's text, and that every path to its block assigns.
/// The second test tells apart the copies of a <c>finally</c> block, which have one text and each their own locals.
/// </summary>
internal sealed class VisibleLocals
{
    private readonly List<NamedLocal> _locals = [];
    private readonly Dictionary<Variable, int> _numbers = [];
    private readonly BitArray?[] _assigned;

    // The offsets at which some scope starts or ends. Between two of them, the same variables are in scope.
    private readonly int[] _bounds;
    private readonly bool _hasNamesakes;
    private (int Stretch, BitArray? Assigned, List<NamedLocal> Visible) _last = (-1, null, []);

    /// <param name="slots">The local of each home that has a name.</param>
    public VisibleLocals(LoweredFunction function, Dictionary<Variable, VariableDefinition> slots)
    {
        Number(function, new Dictionary<Variable, VariableDefinition>(slots));
        _assigned = new BitArray?[function.Source.Blocks.Count];
        FindAssigned(function.Source);
        _bounds = [.. _locals.SelectMany(local => new[] { local.Variable.Span.Start, local.Variable.ScopeEnd }).Distinct().Order()];
        _hasNamesakes = _locals.DistinctBy(local => local.Name).Count() < _locals.Count;
    }

    /// <summary>In the order of declaration, without those that are hidden. It is the very same list for as long as nothing can differ.</summary>
    public List<NamedLocal> At(Block block, Span step)
    {
        int found = Array.BinarySearch(_bounds, step.End);
        int stretch = found >= 0 ? found : ~found;
        BitArray? assigned = _assigned[block.Index];
        bool isAsBefore = stretch == _last.Stretch && AreEqual(assigned, _last.Assigned);
        _last = (stretch, assigned, isAsBefore ? _last.Visible : Find(assigned, step));
        return _last.Visible;
    }

    private static bool AreEqual(BitArray? first, BitArray? second) =>
        first == second || (first is not null && second is not null && !new BitArray(first).Xor(second).HasAnySet());

    private List<NamedLocal> Find(BitArray? assigned, Span step)
    {
        List<NamedLocal> visible = new(_last.Visible.Count + 1);
        for (int i = 0; assigned is not null && i < _locals.Count; i++)
        {
            if (assigned[i] && IsInScope(_locals[i].Variable, step))
            {
                visible.Add(_locals[i]);
            }
        }

        return _hasNamesakes ? [.. Enumerable.Reverse(visible).DistinctBy(local => local.Name).Reverse()] : visible;
    }

    private static bool IsInScope(Variable variable, Span step) =>
        variable.Span.IsBuiltIn || (step.End > variable.Span.Start && step.End <= variable.ScopeEnd);

    // Where variables share a home, the first that is named gets its local.
    private void Number(LoweredFunction function, Dictionary<Variable, VariableDefinition> free)
    {
        foreach (Variable? variable in function.Source.Parameters.Concat(function.Source.Instructions.Select(step => step.Defined)))
        {
            // A name with a space is the typer's own.
            if (variable is { Name: { } name } && !name.Contains(' ') && free.Remove(function.Storage.HomeOf(variable), out VariableDefinition? slot))
            {
                _numbers[variable] = _locals.Count;
                _locals.Add(new NamedLocal(variable, name, slot));
            }
        }
    }

    // Blocks are in reverse post-order, and a loop's way back can only have assigned more, so one pass is enough.
    private void FindAssigned(Function function)
    {
        BitArray atEntry = _assigned[0] = new BitArray(_locals.Count);
        foreach (Variable parameter in function.Parameters)
        {
            Assign(atEntry, parameter);
        }

        foreach (Block block in function.Blocks)
        {
            BitArray assigned = _assigned[block.Index] ??= new BitArray(_locals.Count);
            if (block.Handler is { } handler)
            {
                Reach(block, handler.Entry, assigned);
            }

            foreach (Instruction step in block.Instructions)
            {
                Assign(assigned, step.Defined);
            }

            Assign(assigned, block.Terminator.Defined);
            foreach (Block next in block.Terminator.Successors)
            {
                Reach(block, next, assigned);
            }
        }
    }

    private void Assign(BitArray assigned, Variable? variable)
    {
        if (variable is not null && _numbers.TryGetValue(variable, out int number))
        {
            assigned[number] = true;
        }
    }

    private void Reach(Block from, Block to, BitArray assigned)
    {
        if (to.Index > from.Index)
        {
            _assigned[to.Index] = _assigned[to.Index]?.And(assigned) ?? new BitArray(assigned);
        }
    }
}
