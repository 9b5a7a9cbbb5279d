using Gft.Compiler.Emit.HelperMethods;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using OpCodes = Mono.Cecil.Cil.OpCodes;
using VariableDefinition = Mono.Cecil.Cil.VariableDefinition;

namespace Gft.Compiler.Emit.Bodies;

/// <summary>Loads and stores the variables of one function, wherever each is kept.</summary>
internal sealed class Frame
{
    private readonly LoweredFunction _function;
    private readonly Action<Instruction> _emit;
    private readonly Dictionary<Variable, int> _arguments = [];
    private readonly Dictionary<Variable, Instruction> _onStack;
    private readonly Dictionary<Variable, VariableDefinition> _locals;

    /// <param name="emit">Emits the step that defines a temporary which stays on the stack.</param>
    public Frame(MethodWriter il, LoweredFunction function, Action<Instruction> emit)
    {
        (Il, _function, _emit) = (il, function, emit);
        ProgramPlan plan = il.Assembler.Plan;
        IReadOnlyList<Variable> parameters = function.Source.Parameters;
        Shape Passed(int index) => plan.Layouts.ShapeOf(plan.ParameterTypeOf(function.Source.Symbol, index));
        List<int> widened = [];
        for (int index = 0; index < parameters.Count; index++)
        {
            if (Passed(index) == ShapeOf(parameters[index]) && !function.Storage.IsModifiedInPlace(parameters[index]))
            {
                _arguments[parameters[index]] = index;
            }
            else
            {
                widened.Add(index);
            }
        }

        _onStack = plan.Optimizes ? StackTemporaries.Find(function, plan) : [];
        _locals = new LocalSlots(function, il, NeedsLocal).Assign();
        foreach (int index in widened)
        {
            il.LoadArgument(index);
            Store(parameters[index], Passed(index));
        }
    }

    public MethodWriter Il { get; }

    public Operand this[Variable variable] => new(ShapeOf(variable), () => Push(variable)) { IsNull = ConstantOf(variable) is { Type: NullType } };

    public Shape ShapeOf(Variable variable) => _function.Storage.ShapeOf(variable);

    public Constant? ConstantOf(Variable variable) => _function.Storage.ConstantOf(variable);

    /// <summary>The step that is emitted in place of loading this variable, if it has no local.</summary>
    public Instruction? DeferredDefinitionOf(Variable variable) => _onStack.GetValueOrDefault(_function.Storage.HomeOf(variable));

    /// <summary>The place at which a failure of a step is reported: its own, or in an adapter that of the call.</summary>
    public Operand Site(Span span) => _function.Source.ReportsAtCaller
        ? Il.Argument(_function.Source.Parameters.Count, Helpers.Text)
        : new Operand(Helpers.Text, () => Il.LoadString(span.ToString())) { Site = span };

    /// <summary>Notes the source of the code that follows. An adapter has none.</summary>
    public void At(Span span) => Il.At(_function.Source.ReportsAtCaller ? Span.BuiltIn : span);

    public Operand Subject(Variable variable) => new(Helpers.Text, () => Il.LoadString(Subjects.Of(variable, _function.Source)));

    public Place PlaceOf(Location location) => location switch
    {
        ElementLocation element => new Place(Il, this[element.Array], this[element.Index], element.Type),
        FieldLocation field => new Place(Il, this[field.Owner], field.Field),
        _ => throw new ArgumentException($"No code for {location}.", nameof(location)),
    };

    public void Load(Variable variable, GftType type) => Load(variable, Il.Assembler.Layouts.ShapeOf(type));

    public void Load(Variable variable, Shape shape)
    {
        if (shape.IsDyn && ShapeOf(variable).IsVoid)
        {
            Il.Call(typeof(Runtime.Dyn), "get_Void");
        }
        else if (ShapeOf(variable) == shape)
        {
            Push(variable);
        }
        else
        {
            Il.Load(this[variable], shape);
        }
    }

    /// <summary>Only for a variable that some step modifies in place, which therefore has a local.</summary>
    public void LoadAddress(Variable variable) => Il.LoadAddress(_locals[_function.Storage.HomeOf(variable)]);

    public void Store(Variable variable, GftType type) => Store(variable, Il.Assembler.Layouts.ShapeOf(type));

    /// <summary>Stores the top of the stack, which has that shape.</summary>
    public void Store(Variable variable, Shape shape)
    {
        Variable home = _function.Storage.HomeOf(variable);
        Il.Convert(shape, ShapeOf(home));
        if (_arguments.TryGetValue(home, out int index))
        {
            Il.StoreArgument(index);
        }
        else if (_locals.TryGetValue(home, out VariableDefinition? local))
        {
            Il.StoreLocal(local);
        }
        else if (!_onStack.ContainsKey(home))
        {
            Il.Emit(OpCodes.Pop);
        }
    }

    /// <summary>Stores what a call has left, which for <c>void</c> is nothing.</summary>
    public void StoreResult(Variable variable, GftType type)
    {
        if (type != GftType.Void)
        {
            Store(variable, type);
        }
        else if (!ShapeOf(variable).IsVoid)
        {
            Il.Call(typeof(Runtime.Dyn), "get_Void");
            Store(variable, Shape.Dyn);
        }
    }

    private bool NeedsLocal(Variable home) => !_arguments.ContainsKey(home) && !_onStack.ContainsKey(home) && !ShapeOf(home).IsVoid && ConstantOf(home) is null;

    private void Push(Variable variable)
    {
        Variable home = _function.Storage.HomeOf(variable);
        if (_arguments.TryGetValue(home, out int index))
        {
            Il.LoadArgument(index);
        }
        else if (_locals.TryGetValue(home, out VariableDefinition? local))
        {
            Il.LoadLocal(local);
        }
        else if (_onStack.TryGetValue(home, out Instruction? definition))
        {
            _emit(definition);
        }
        else if (ConstantOf(home) is { } constant)
        {
            ValueSteps.LoadConstant(Il, constant, ShapeOf(home));
        }
        else
        {
            Il.LoadDefault(ShapeOf(home));
        }
    }
}
