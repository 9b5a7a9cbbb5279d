using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter;

/// <summary>The statically checked steps on fields and elements. A permission that moves with its value stays in the multiset.</summary>
internal sealed class StoreSteps(Heap heap)
{
    public StructBoxes Boxes { get; } = new();

    // (GEfield)
    public Dyn Read(Location location, Frame frame)
    {
        Dyn value = Fetch(location, frame);
        Permissions.Add(value, location.Type.MaximalResidual());
        return value;
    }

    // (GEswap)
    public Dyn Swap(Location location, Dyn value, Frame frame)
    {
        Dyn old = Fetch(location, frame);
        Store(location, value, frame);
        return old;
    }

    /// <summary>As <see cref="Swap"/>, but a location whose loan was abandoned is filled too, and gives null.</summary>
    public Dyn Assign(Location location, Dyn value, Frame frame)
    {
        if (location is ElementLocation element)
        {
            Arrays.CheckIndex(frame[element.Index].AsInt, frame.As<Array>(element.Array).Length, frame.Site);
        }

        if (!Peek(location, frame).IsLent)
        {
            return Swap(location, value, frame);
        }

        FieldLoans.Refill(OwnerOf(location, frame), PlaceOf(location, frame), frame.Site);
        Store(location, value, frame);
        return Dyn.Null;
    }

    public void Restore(Restore step, Frame frame)
    {
        if (!Peek(step.Location, frame).IsLent)
        {
            throw new AuditException($"{frame.Site}: a location has been filled while its value was lent");
        }

        Store(step.Location, frame[step.Value], frame);
    }

    /// <summary>Ends a loan that an exception has left open: the value goes back if it still fits.</summary>
    public void PutBack(Lend loan, Frame frame)
    {
        Dyn value = frame[loan.Result];
        if (Permissions.TryAcquire(value, loan.Location.Type, frame.Site, "", fromDyn: false) is null)
        {
            Store(loan.Location, value, frame);
        }
        else
        {
            FieldLoans.Abandon(OwnerOf(loan.Location, frame), PlaceOf(loan.Location, frame));
        }
    }

    /// <summary>Changes the state of an object; GFT2006, with nothing changed, if a field that it does not drop is on loan.</summary>
    public void Update(StateInstance target, ClassSymbol next, Dyn[] fields, string site, IReadOnlyList<FieldSymbol> dropped)
    {
        FieldLoans.RequireNoStruct(target, site);
        bool hasMarker = false;
        foreach ((Dyn value, FieldSymbol field) in target.Fields.Zip(heap.FieldsOf(target.Class)))
        {
            if (value.IsLent && field.LendsObject() && !dropped.Contains(field))
            {
                hasMarker = true;
                FieldLoans.RequireAbandoned(target, field.Name, site);
            }
        }

        if (hasMarker)
        {
            FieldLoans.ForgetAbandoned(target);
        }

        heap.Update(target, next, fields);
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

        return heap.New(source.Class, [.. source.Fields.Select(Boxes.Read)]);
    }

    private static object OwnerOf(Location location, Frame frame) => frame.As<object>(location.Operands[0]);

    private static object PlaceOf(Location location, Frame frame) =>
        location is FieldLocation field ? field.Field.Name : frame[location.Operands[1]].AsInt;

    private Dyn Fetch(Location location, Frame frame) => location switch
    {
        ElementLocation element when frame.Step.Defined is not null =>
            heap.Read(frame.As<Array>(element.Array), frame[element.Index].AsInt, element.Type, frame.Site),
        ElementLocation element => Arrays.Read(frame.As<Array>(element.Array), frame[element.Index].AsInt, frame.Site),
        FieldLocation field when Peek(location, frame).IsLent => throw Failures.FieldIsLent(frame.Site, field.Field.Name),
        _ => Peek(location, frame),
    };

    private Dyn Peek(Location location, Frame frame) =>
        location is FieldLocation field ? Boxes.Read(Slot(field, frame)) : Arrays.Peek(frame.As<Array>(location.Operands[0]), frame[location.Operands[1]].AsInt);

    private void Store(Location location, Dyn value, Frame frame)
    {
        if (location is FieldLocation field)
        {
            Boxes.Write(ref Slot(field, frame), value);
        }
        else if (location is ElementLocation element)
        {
            Heap.Store(frame.As<Array>(element.Array), frame[element.Index].AsInt, value);
        }
    }

    public ref Dyn Slot(FieldLocation location, Frame frame)
    {
        IInstance owner = frame.As<IInstance>(location.Owner);
        if (!owner.Class.IsSubclassOf(location.Field.Owner))
        {
            throw new AuditException($"{frame.Site}: {location.Owner} is {owner.Class}, which has no field {location.Field.Name}");
        }

        return ref heap.Slot(owner, location.Field);
    }
}
