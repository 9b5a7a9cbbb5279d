using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;
using Gft.Runtime.Linking;

namespace Gft.Compiler.Interpreter;

/// <summary>The operations on a <c>Dyn</c> target: each acquires what it needs, does as its static twin, and releases.</summary>
internal sealed class DynamicSteps(Machine machine, StoreSteps store)
{
    private Heap Heap => machine.Heap;

    /// <summary>The method of a GFT object that a call runs; null if there is none, or the target is no such object.</summary>
    public static MethodSymbol? MethodOf(DynamicCall step, Frame frame) =>
        (frame[step.Target].Reference as IInstance)?.Class.FindMethod(step.Name) is { IsPrivate: false } method && method.Signature.Arity == step.Arguments.Count
            ? method
            : null;

    /// <summary>The receiver and the arguments for that method.</summary>
    public Dyn[] ArgumentsOf(DynamicCall step, MethodSymbol method, Frame frame)
    {
        Dyn[] values = frame.ValuesOf(step.Operands);
        for (int i = 1; i < values.Length; i++)
        {
            values[i] = Fitted(values[i], method.Signature.Parameters[i].Incoming, step.Written, i - 1);
        }

        return values;
    }

    public Dyn Evaluate(DynamicOperation operation, Frame frame)
    {
        (Dyn target, string site, string subject) = (frame[operation.Target], frame.Site, operation.Target.Description);
        return operation switch
        {
            DynamicRead step when FieldOf(target, step.Name) is var (owner, field) => Read(owner, field, site),
            DynamicSwap step when FieldOf(target, step.Name) is var (owner, field) => Swap(owner, field, step, frame),
            DynamicSwapElement step when Arrays.From(target) is { } array && Heap.ElementTypeOf(array) is { } type => SwapElement(array, type, step, frame),
            DynamicReadElement step when Arrays.From(target) is { } array && Heap.ElementTypeOf(array) is { } type =>
                ValueConversions.Unshared(Heap.Read(array, Dyn.ToInt(frame[step.Index], site), type, site), type),
            DynamicRead step => DotNetBinder.Read(target, step.Name, site, subject),
            DynamicSwap { IsAssignment: true } step => WrittenBinder.Assign(target, step.Name, frame[step.Value], site, subject, step.Written),
            DynamicSwap step => WrittenBinder.Swap(target, step.Name, frame[step.Value], site, subject, step.Written),
            DynamicReadElement step => WrittenBinder.ReadElement(target, frame[step.Index], site, subject, step.Written),
            DynamicSwapElement { IsAssignment: true } step =>
                WrittenBinder.AssignElement(target, frame[step.Index], frame[step.Value], site, subject, step.Written),
            DynamicSwapElement step => WrittenBinder.SwapElement(target, frame[step.Index], frame[step.Value], site, subject, step.Written),
            DynamicCall step => WrittenBinder.Call(target, step.Name, frame.ValuesOf(step.Arguments), site, subject, step.Written),
            DynamicAdvance => DynCursor.Advance(target),
            DynamicCurrent => DynCursor.Current(target),
            DynamicEnumerate => DynCursor.Over(target, site),
            _ => throw new AuditException($"{site}: no rule runs {operation.GetType().Name}"),
        };
    }

    // (GEupdate_d)
    public void Update(DynamicUpdate step, Frame frame)
    {
        (Dyn value, string subject) = (frame[step.Target], step.Target.Description);
        if (step.IsForbidden)
        {
            throw Failures.StateIsProtected(frame.Site, subject, step.Class.Name);
        }

        StateInstance target = value.Reference as StateInstance ?? throw Failures.CannotChangeState(frame.Site, subject, value);
        if (target.Class.Root != step.Class.Root && (target.Class.Provenance is { IsClosed: true } || step.Class.Provenance is { IsClosed: true }))
        {
            throw LinkFailures.CannotBecome(frame.Site, subject, value, step.Class.Name);
        }

        ObjectType access = WriteAccess(target);
        if (!step.Class.IsSubclassOf(access.Guarantee))
        {
            throw Failures.LeavesGuarantee(frame.Site, subject, target, step.Class.Name, access.Guarantee.Name, access.Guarantee.Depth);
        }

        Permissions.Acquire(value, access, frame.Site, subject, fromDyn: true);
        try
        {
            store.Update(target, step.Class, frame.ValuesOf(step.Arguments), frame.Site, dropped: []);
        }
        finally
        {
            Permissions.Remove(value, access);
        }
    }

    private static (IInstance Owner, FieldSymbol Field)? FieldOf(Dyn target, string name) =>
        target.Reference is IInstance owner && owner.Class.FindField(name) is { IsPrivate: false } field ? (owner, field) : null;

    // shared(D_g) C
    private static ObjectType WriteAccess(StateInstance target) =>
        new(Access.Shared, target.Permissions.LowestGuarantee ?? target.Class.Ancestor(0), target.Class);

    // The value for a place that holds a marker. The place stays abandoned if the value is refused.
    private static Dyn Refill(object owner, object place, string site, Func<Dyn> admit)
    {
        FieldLoans.RequireAssignable(owner, place, site);
        Dyn value = admit();
        FieldLoans.Refill(owner, place, site);
        return value;
    }

    // (GEfield_d)
    private Dyn Read(IInstance owner, FieldSymbol field, string site) =>
        Heap.Slot(owner, field) is { IsLent: false } value ? ValueConversions.Unshared(value, field.Type) : throw Failures.FieldIsLent(site, field.Name);

    // (GEswap_d)
    private Dyn Swap(IInstance owner, FieldSymbol field, DynamicSwap step, Frame frame)
    {
        GftType access = owner is StateInstance target ? WriteAccess(target) : GftType.Dyn;
        Permissions.Acquire(frame[step.Target], access, frame.Site, step.Target.Description, fromDyn: true);
        try
        {
            bool refills = step.IsAssignment && Heap.Slot(owner, field).IsLent;
            Dyn old = refills ? Dyn.Null : Read(owner, field, frame.Site);
            Dyn Admitted() => Admit(step.Value, field.Type, frame, step.Written, 0);

            Dyn admitted = refills ? Refill(owner, field.Name, frame.Site, Admitted) : Admitted();
            store.Boxes.Write(ref Heap.Slot(owner, field), admitted);
            Permissions.Remove(old, field.Type);
            return old;
        }
        finally
        {
            Permissions.Remove(frame[step.Target], access);
        }
    }

    private Dyn SwapElement(Array array, GftType type, DynamicSwapElement step, Frame frame)
    {
        int index = Dyn.ToInt(frame[step.Index], frame.Site);
        Arrays.CheckIndex(index, array.Length, frame.Site);
        bool refills = step.IsAssignment && Arrays.Peek(array, index).IsLent;
        Dyn old = refills ? Dyn.Null : Heap.Read(array, index, type, frame.Site);
        Dyn Admitted() => Admit(step.Value, type, frame, step.Written, 1);

        Heap.Store(array, index, refills ? Refill(array, index, frame.Site, Admitted) : Admitted());
        Permissions.Remove(old, type);
        return old;
    }

    /// <summary>Checks a value against the type of the place that it goes into, and gives that place its permission.</summary>
    private Dyn Admit(Variable variable, GftType type, Frame frame, string? written, int index)
    {
        Dyn value = Fitted(frame[variable], type, written, index);
        Permissions.Acquire(value, type, frame.Site, variable.Description, fromDyn: true);
        return type.ObjectPart is null ? machine.ValueConversions.Check(value, type, frame.Site) : value;
    }

    private Dyn Fitted(Dyn value, GftType type, string? written, int index) =>
        written is not null && WrittenFit.Applies(type)
            ? WrittenBinder.Fit(value, machine.Mirrors.Types.Of(type.NonNull), written, index)
            : value;
}
