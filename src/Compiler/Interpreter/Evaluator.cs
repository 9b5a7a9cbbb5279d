using Gft.Compiler.Gftil;
using Gft.Compiler.Interpreter.DotNet;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter;

/// <summary>Runs the steps that stay within one frame, each by its rule.</summary>
internal sealed class Evaluator(Machine machine)
{
    public StoreSteps Store { get; } = new(machine.Heap);

    public AddressSteps Addresses => field ??= new(machine, Store);

    public DynamicSteps Dynamic => field ??= new(machine, Store);

    // (GElet)
    public void Execute(Instruction step, Frame frame)
    {
        Dyn value = Evaluate(step, frame);
        if (step.Defined is { } result)
        {
            frame[result] = value;
        }
    }

    public bool Holds(Test test, Frame frame) => test switch
    {
        Branch => frame[test.Subject].AsBool,
        TestNull => frame[test.Subject].IsNull,
        TestState state => frame[test.Subject].Reference is StateInstance target && target.Class.IsSubclassOf(state.Class),
        TestType type => !frame[test.Subject].IsNull && machine.ValueConversions.Inhabits(frame[test.Subject], type.Type),
        _ => throw NoRule(test, frame),
    };

    private static AuditException NoRule(Instruction step, Frame frame) => new($"{frame.Site}: no rule runs {step.GetType().Name}");

    private Dyn Evaluate(Instruction instruction, Frame frame) => instruction switch
    {
        Constant step => ValueSteps.Evaluate(step),
        Copy step => ValueConversions.Unshared(ValueConversions.Convert(frame[step.Source], step.To), step.To.NonNull is ClrType { IsValueType: true } ? step.To : step.From),
        Binary step => DynArithmetic.Apply(step.Operator, frame[step.Left], frame[step.Right], frame.Site, step.Written),
        Unary step => DynArithmetic.Apply(step.Operator, frame[step.Operand], frame.Site),
        Cast step => machine.ValueConversions.Check(frame[step.Source], step.To, frame.Site),
        Concat step => ValueSteps.Evaluate(step, frame),

        // (GElookup-binder)
        Move step => frame[step.Source],
        Split step => PermissionSteps.Evaluate(step, frame),
        Read step => Store.Read(step.Location, frame),
        Swap { Refills: true } step => Store.Assign(step.Location, frame[step.Value], frame),
        Swap step => Store.Swap(step.Location, frame[step.Value], frame),
        Lend step => Store.Swap(step.Location, Dyn.Lent, frame),
        New step => machine.Heap.New(step.Class, frame.ValuesOf(step.Arguments)),
        Duplicate step => Duplicate(step, frame),
        NewArray step => machine.Heap.NewArray(step.Type, Arrays.CheckLength(frame[step.Length].AsInt, frame.Site)),
        ArrayOf step => ArrayOf(step, frame),
        ArrayLength step => Dyn.From(frame.As<Array>(step.Array).Length),
        DynamicOperation step => Dynamic.Evaluate(step, frame),
        ClrCall { Addresses.Count: > 0 } step => Addresses.Call(step, frame),
        ClrLoad step => Addresses.Load(step, frame),
        ClrStore step => Addresses.Store(step, frame),
        ClrInstruction step => machine.DotNet.Execute(step, frame),
        HolderNote step => ValueSteps.Evaluate(step, frame),
        _ => Perform(instruction, frame),
    };

    private Dyn Perform(Instruction instruction, Frame frame)
    {
        switch (instruction)
        {
            case Retyping step:
                PermissionSteps.Execute(step, frame);
                break;
            case Update step:
                Store.Update(frame.As<StateInstance>(step.Target), step.Class, frame.ValuesOf(step.Arguments), frame.Site, step.Dropped);
                break;
            case DynamicUpdate step:
                Dynamic.Update(step, frame);
                break;
            case Restore step:
                Store.Restore(step, frame);
                break;
            case Print step:
                Runtime.Text.Print(Runtime.Text.Of(ValueSteps.Shown(step.Value, frame)), machine.Options.Output ?? Console.Out);
                break;
            default:
                throw NoRule(instruction, frame);
        }

        return Dyn.Void;
    }

    private Dyn ArrayOf(ArrayOf step, Frame frame) => machine.Heap.NewArray(step.Type, step.Elements.Count, index => frame[step.Elements[index]]);

    private Dyn Duplicate(Duplicate step, Frame frame)
    {
        Dyn copy = Store.Duplicate(frame[step.Source], frame.Site);
        if ((copy.Reference as IInstance)?.Class.FindMethod(Gftil.Duplicate.FinisherName) is { } finisher)
        {
            machine.Call(finisher, [copy]);
        }

        if (step.Type is DynType && copy.Reference is StateInstance made)
        {
            Permissions.Remove(copy, ObjectType.Fresh(made.Class));
        }

        return copy;
    }
}
