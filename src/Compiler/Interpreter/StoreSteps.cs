using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;

namespace Gft.Compiler.Interpreter;

/// <summary>The statically checked steps on fields and elements. A permission that moves with its value stays in the multiset.</summary>
internal sealed class StoreSteps(Heap heap)
{
    // (GEfield)
    public Dyn Read(Location location, Frame frame)
    {
        Dyn value = Present(Fetch(location, frame), location.Type, frame);
        Permissions.Add(value, location.Type.MaximalResidual());
        return value;
    }

    // (GEswap)
    public Dyn Swap(Location location, Dyn value, Frame frame)
    {
        Dyn old = frame.Step.Defined is null ? Fetch(location, frame) : Present(Fetch(location, frame), location.Type, frame);
        Store(location, value, frame);
        return old;
    }

    public void Restore(Restore step, Frame frame)
    {
        Permissions.Remove(Peek(step.Location, frame), step.Location.Type);
        Store(step.Location, frame[step.Value], frame);
    }

    /// <summary>Ends a loan that an exception has left open: the value goes back if its place is still waiting, and it still fits.</summary>
    public void PutBack(Lend loan, Frame frame)
    {
        Dyn value = frame[loan.Result];
        bool hasPlace = loan.Location is not FieldLocation field || frame.As<IInstance>(field.Owner).Class.IsSubclassOf(field.Field.Owner);
        if (hasPlace && Peek(loan.Location, frame).IsLent && Permissions.TryAcquire(value, loan.Location.Type, frame.Site, "", fromDyn: false) is null)
        {
            Store(loan.Location, value, frame);
        }
    }

    public Dyn Duplicate(Dyn value, string site)
    {
        IInstance source = value.Reference as IInstance ?? throw Failures.CloneOfNoObject(site, value);
        FieldSymbol[] fields = heap.FieldsOf(source.Class);
        if (source.Class.Origin == ClassOrigin.OnceFunction)
        {
            throw Failures.NotCloneable(site, value, null);
        }

        if (Array.Find(fields, field => field.Type.ObjectPart is { Access: Access.Full }) is { } unique)
        {
            throw Failures.NotCloneable(site, value, unique.Name);
        }

        foreach ((Dyn copied, FieldSymbol field) in source.Fields.Zip(fields))
        {
            Permissions.Add(copied, field.Type);
        }

        return heap.New(source.Class, [.. source.Fields]);
    }

    // .NET code that shares an array can leave a null in it.
    private static Dyn Present(Dyn element, GftType type, Frame frame) =>
        element.IsNull && type is not (NullableType or DynType) ? throw DotNetFailures.UnexpectedNull(frame.Site, DotNetFailures.SharedArray, type.ShortSpelling) : element;

    private Dyn Fetch(Location location, Frame frame) => location switch
    {
        ElementLocation element => Arrays.Read(frame.As<Array>(element.Array), frame[element.Index].AsInt, frame.Site),
        FieldLocation field when Peek(location, frame).IsLent => throw Failures.FieldIsLent(frame.Site, field.Field.Name),
        _ => Peek(location, frame),
    };

    private Dyn Peek(Location location, Frame frame) =>
        location is FieldLocation field ? Slot(field, frame) : Arrays.Peek(frame.As<Array>(location.Operands[0]), frame[location.Operands[1]].AsInt);

    private void Store(Location location, Dyn value, Frame frame)
    {
        if (location is FieldLocation field)
        {
            Slot(field, frame) = value;
        }
        else if (location is ElementLocation element)
        {
            Heap.Store(frame.As<Array>(element.Array), frame[element.Index].AsInt, value);
        }
    }

    private ref Dyn Slot(FieldLocation location, Frame frame)
    {
        IInstance owner = frame.As<IInstance>(location.Owner);
        if (!owner.Class.IsSubclassOf(location.Field.Owner))
        {
            throw new AuditException($"{frame.Site}: {location.Owner} is {owner.Class}, which has no field {location.Field.Name}");
        }

        return ref heap.Slot(owner, location.Field);
    }
}
