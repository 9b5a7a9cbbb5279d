using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter.DotNet;

/// <summary>
/// What one run of a <see cref="CallStub"/> is given. Each input has a slot, which holds its value or what its address
/// starts from: a box, an array, an object or a raw address.
/// </summary>
internal sealed class CallOperands : IDisposable
{
    private readonly ClrCall _step;
    private readonly Frame _frame;
    private readonly StoreSteps _store;
    private readonly Dictionary<Variable, object> _variableBoxes = [];
    private readonly List<object> _fieldBoxes = [];
    private bool _hasEnded;

    public CallOperands(ClrCall step, Frame frame, StoreSteps store)
    {
        (_step, _frame, _store) = (step, frame, store);
        Values = new object?[step.Member.Parameters.Count + 1];
        Indices = new int[Values.Length];

        // Indices come first, since nothing may be left half begun if one is out of range.
        List<ClrInput> inputs = [.. step.Inputs];
        foreach (ClrInput input in inputs)
        {
            if (input.Address?.Root is LocationAddress { Location: ElementLocation element })
            {
                int index = Indices[SlotOf(step, input)] = frame[element.Index].AsInt;
                Arrays.CheckIndex(index, frame.As<Array>(element.Array).Length, frame.Site);
            }
        }

        foreach (ClrInput input in inputs)
        {
            Values[SlotOf(step, input)] = input.Address is { } address ? StartOf(address.Root) : ValueOf(input.Value);
        }

        foreach (FieldLocation lent in step.LentFields)
        {
            FieldLoans.BeginStruct(frame.As<GftObject>(lent.Owner), lent.Field.Name);
        }
    }

    /// <summary>The parameters in order, and then the receiver.</summary>
    public object?[] Values { get; }

    /// <summary>For a slot that holds an array, the index of the element.</summary>
    public int[] Indices { get; }

    public static int SlotOf(ClrCall step, ClrInput input) =>
        input.Position == ClrOutput.Receiver ? step.Member.Parameters.Count : input.Position;

    /// <summary>Lets the program see what the call has written, whether it returned or threw.</summary>
    public void EndCall()
    {
        if (_hasEnded)
        {
            return;
        }

        _hasEnded = true;
        DotNetSteps.Outputs = Values;
        foreach ((Variable variable, object box) in _variableBoxes)
        {
            _frame[variable] = Dyn.FromObject(box);
        }

        foreach (FieldLocation _ in _step.LentFields)
        {
            FieldLoans.EndStruct();
        }
    }

    // A reference that the call gave may point into a field's box, so that is freed last.
    public void Dispose()
    {
        EndCall();
        _fieldBoxes.ForEach(_store.Boxes.Free);
    }

    private object? ValueOf(Variable? variable) => variable is null ? null : Dyn.ToObject(_frame[variable]);

    private object? StartOf(Address root) => root switch
    {
        VariableAddress own when own.Type.LivesOnStack() => _frame[own.Variable].Reference,
        VariableAddress own => BoxOf(own.Variable),
        LocationAddress { Location: FieldLocation field } => _store.Boxes.Occupy(ref _store.Slot(field, _frame), _fieldBoxes),
        LocationAddress { Location: ElementLocation element } => _frame[element.Array].Reference,
        ClrFieldAddress field => ValueOf(field.Owner),
        ReferenceAddress referred => _frame[referred.Reference].Reference,
        _ => throw new AuditException($"{_frame.Site}: no rule finds {root.GetType().Name}"),
    };

    // The variable's present box may be shared with its copies.
    private object BoxOf(Variable variable)
    {
        if (!_variableBoxes.TryGetValue(variable, out object? box))
        {
            object value = ValueOf(variable) ?? throw new AuditException($"{_frame.Site}: {variable} is null, against its type");
            _variableBoxes[variable] = box = StructBoxes.Copy(value);
        }

        return box;
    }
}
