using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>Where the variables of a function live. A copy that always equals its source shares the source's home.</summary>
internal sealed class VariableStorage
{
    private readonly Dictionary<Variable, Facts> _facts = [];
    private readonly ProgramPlan _plan;
    private readonly bool _hasSource;

    public VariableStorage(Function function, ProgramPlan plan)
    {
        _plan = plan;
        _hasSource = !function.ReportsAtCaller;
        for (int i = 0; i < function.Parameters.Count; i++)
        {
            Define(function.Parameters[i], plan.ParameterTypeOf(function.Symbol, i), -1);
        }

        int position = 0;
        foreach (Block block in function.Blocks)
        {
            if (block.Handler is { Exception: var caught })
            {
                Define(caught, caught.BaseType, position).IsCaught = true;
            }

            foreach (Instruction step in block.Instructions)
            {
                Record(step, position++);
            }

            Record(block.Terminator, position++);
        }

        if (plan.Optimizes)
        {
            ShareHomes(function);
        }
    }

    public Variable HomeOf(Variable variable) => FactsOf(variable).Home.Variable;

    public Shape ShapeOf(Variable variable) => FactsOf(variable).Home.Shape ?? Shape.AnyObject;

    /// <summary>The name that a debugger shows for a home: that of the first named variable to live there.</summary>
    public string? NameOf(Variable variable) => FactsOf(variable).Home.Name;

    /// <summary>The constant that a temporary always holds, and is loaded as.</summary>
    public Constant? ConstantOf(Variable variable) => FactsOf(variable).Home.Constant;

    public bool MayBeNull(Variable variable) => FactsOf(variable).MayBeNull;

    public bool IsModifiedInPlace(Variable variable) => FactsOf(variable).IsModified;

    public bool IsDefinedOnce(Variable variable) => FactsOf(variable).Home is { Definitions.Count: 1, IsCaught: false };

    /// <summary>How many of the steps given to <see cref="CountUses"/> load from this variable's home.</summary>
    public int UsesOf(Variable variable) => FactsOf(variable).Home.Uses;

    public void CountUses(Instruction step, int change)
    {
        IReadOnlyList<Variable> operands = step.Operands;
        for (int i = 0; i < operands.Count; i++)
        {
            FactsOf(operands[i]).Home.Uses += change;
        }
    }

    private Facts FactsOf(Variable variable)
    {
        if (!_facts.TryGetValue(variable, out Facts? facts))
        {
            _facts[variable] = facts = new Facts(variable) { Name = _hasSource ? variable.Name : null };
        }

        return facts;
    }

    private void Record(Instruction step, int position)
    {
        IReadOnlyList<Variable> operands = step.Operands;
        for (int i = 0; i < operands.Count; i++)
        {
            FactsOf(operands[i]).LastUse = position;
        }

        if (step.Defined is { } defined)
        {
            Define(defined, step.DefinedType, position);
        }

        // A change in place is one more definition, so a struct shares no home with a copy that could differ from it.
        foreach (Variable modified in step.Modified)
        {
            Define(modified, modified.BaseType, position).IsModified = true;
        }
    }

    private Facts Define(Variable variable, GftType type, int position)
    {
        Facts facts = FactsOf(variable);
        facts.Definitions.Add(position);
        facts.MayBeNull |= type is not ObjectType;
        if (!variable.IsUnrestricted && type is not NullType)
        {
            Shape shape = type.IsUnrestricted ? Shape.Dyn : _plan.Layouts.ShapeOf(type);
            facts.Shape = facts.Shape?.Join(shape) ?? shape;
        }

        return facts;
    }

    private void ShareHomes(Function function)
    {
        int position = 0;
        foreach (Block block in function.Blocks)
        {
            int end = position + block.Instructions.Count;
            foreach (Instruction step in block.Instructions)
            {
                if (step.Defined is { } result && IsDefinedOnce(result))
                {
                    ShareHome(step, FactsOf(result), position, end);
                }

                position++;
            }

            position++;
        }
    }

    private void ShareHome(Instruction step, Facts result, int position, int blockEnd)
    {
        if (step is Constant constant && result.Name is null)
        {
            result.Constant = constant;
        }

        bool isCopy = step is Split or Move || (step is Copy copy && (copy.From == copy.To || !(copy.Source.IsUnrestricted || copy.Result.IsUnrestricted)));
        if (!isCopy || FactsOf(step.Operands[0]).Home is var source && source.Variable.IsUnrestricted != result.Variable.IsUnrestricted)
        {
            return;
        }

        // A named value keeps a local of its own for debuggers; a named reference gives it up so that its counts can cancel.
        bool keepsLocal = result.Name is not null && (source.Constant is not null || (result.Variable.IsUnrestricted && source.Name is not null));

        // Each use of a variable is dominated by its only definition, so a source that is defined once cannot have moved on.
        if (!keepsLocal && (IsDefinedOnce(source.Variable) || StaysUntil(source, position, result.LastUse, blockEnd)))
        {
            result.Home = source;
            source.Name ??= result.Name;
        }
    }

    // Unwinding can use a variable after the last step that names it.
    private bool StaysUntil(Facts source, int position, int lastUse, int blockEnd)
    {
        int next = ~source.Definitions.BinarySearch(position);
        return !_plan.Program.ObservesUnwinding && lastUse <= blockEnd && (next == source.Definitions.Count || source.Definitions[next] > lastUse);
    }

    private sealed class Facts(Variable variable)
    {
        public Variable Variable => variable;

        public Facts Home { get => field ?? this; set; }

        public string? Name { get; set; }

        public Shape? Shape { get; set; } = variable.IsUnrestricted ? Optimization.Shape.OfValue(variable.BaseType) : null;

        public Constant? Constant { get; set; }

        public List<int> Definitions { get; } = new(1);

        public int LastUse { get; set; }

        public int Uses { get; set; }

        public bool MayBeNull { get; set; }

        public bool IsCaught { get; set; }

        public bool IsModified { get; set; }
    }
}
