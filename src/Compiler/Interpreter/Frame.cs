using Gft.Compiler.Gftil;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter;

/// <summary>One running call: the paper's environment ρ, and the step that it has reached.</summary>
public sealed class Frame
{
    private readonly Dyn[] _values;
    private readonly string? _callSite;

    internal Frame(Routine routine, Frame? caller, IReadOnlyList<Dyn> arguments, string? callSite)
    {
        Routine = routine;
        Caller = caller;
        Block = Function.Blocks[0];
        Depth = (caller?.Depth ?? 0) + 1;
        SlotsInUse = (caller?.SlotsInUse ?? 0) + routine.Size;
        _callSite = Function.ReportsAtCaller ? callSite : null;
        _values = new Dyn[routine.Size];
        for (int i = 0; i < arguments.Count; i++)
        {
            this[Function.Parameters[i]] = arguments[i];
        }
    }

    public Function Function => Routine.Function;

    public Frame? Caller { get; }

    public Block Block { get; private set; }

    public int Index { get; private set; }

    public Instruction Step => TypeFlow.StepAt(Block, Index);

    /// <summary>Where a failure of the current step is reported.</summary>
    public string Site => _callSite ?? Routine.SiteOf(Block, Index);

    /// <summary>The types of the variables before the current step.</summary>
    public FlowContext Context => Routine.Flow.Before(Block, Index);

    internal Routine Routine { get; }

    internal int Depth { get; }

    /// <summary>Of this frame and all below it.</summary>
    internal long SlotsInUse { get; }

    /// <summary>The last exception whose trace has this frame already.</summary>
    internal Exception? Traced { get; set; }

    public Dyn this[Variable variable]
    {
        get => _values[Routine.SlotOf(variable)];
        set => _values[Routine.SlotOf(variable)] = value;
    }

    public Dyn[] ValuesOf(IReadOnlyList<Variable> variables)
    {
        Dyn[] values = new Dyn[variables.Count];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = this[variables[i]];
        }

        return values;
    }

    /// <summary>The reference in a variable whose static type promises a <typeparamref name="T"/>.</summary>
    internal T As<T>(Variable variable)
        where T : class =>
        this[variable].Reference as T ?? throw new AuditException($"{Site}: {variable} is {Failures.Describe(this[variable])}, against its type");

    internal void Advance() => Index++;

    internal void Enter(Block block) => (Block, Index) = (block, 0);
}
