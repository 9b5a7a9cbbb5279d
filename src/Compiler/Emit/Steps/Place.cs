using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.DotNet;
using Gft.Compiler.Emit.HelperMethods;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;
using Mono.Cecil;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Steps;

/// <summary>A field or an array element, with the code that reads it, writes it and lends it.</summary>
internal sealed class Place
{
    private readonly MethodWriter _il;
    private readonly Operand _owner;
    private readonly Operand? _index;
    private readonly FieldReference? _field;
    private readonly FieldSymbol? _symbol;

    public Place(MethodWriter il, Operand owner, FieldSymbol field)
    {
        (_il, _symbol, Type) = (il, field, field.Type);
        _owner = il.As(owner, OwnerShape(il.Assembler.Layouts, field.Owner));
        _field = il.Assembler.Members.FieldOf(field);
    }

    public Place(MethodWriter il, Operand array, Operand index, GftType element)
    {
        (_il, _owner, Type) = (il, array, element);
        _index = il.As(index, Shape.OfValue(GftType.Int));
        _field = il.Assembler.Types.ElementFieldOf(element);
    }

    public GftType Type { get; }

    public Shape Shape => _il.Assembler.Layouts.ShapeOf(Type);

    public Operand Value => new(Shape, Load);

    /// <summary>Whether an exception can leave a marker here for good.</summary>
    public bool MayBeAbandoned => _il.Assembler.Plan.Loans.MayBeAbandoned(Key);

    private bool MayBeLent => _il.Assembler.Plan.Loans.MayHoldMarker(Key);

    private object Key => (object?)_symbol ?? Type;

    public static Shape OwnerShape(Layouts layouts, ClassSymbol owner) =>
        owner.Kind == ClassKind.State ? new Shape(null, layouts[owner]) : Shape.OfValue(new FixedType(owner));

    /// <summary>GFT2005 unless the index is in range. It is the JIT's own test, so the JIT does not repeat it.</summary>
    public void CheckIndex(Operand site)
    {
        if (_index is { } index)
        {
            Operand length = new(index.Shape, () =>
            {
                _owner.Push();
                _il.Emit(OpCodes.Ldlen);
                _il.Emit(OpCodes.Conv_I4);
            });
            Label inRange = new();
            index.Push();
            length.Push();
            _il.Emit(OpCodes.Blt_Un, inRange);
            FailOutOfRange(site, index, length);
            _il.Mark(inRange);
        }
    }

    /// <summary>Loads the value, pushing a field's owner only once; GFT2005 or GFT2006 if there is none.</summary>
    public void Read(Operand site)
    {
        CheckIndex(site);
        Load();
        if (MayBeLent)
        {
            _il.Emit(OpCodes.Dup);
            FailIfMarker(site);
        }
        else if (_field is null && Shape.IsReference && _il.Assembler.Plan.Exposure.UsesDotNet)
        {
            _il.Arrive(Type, site, DotNetFailures.SharedArray);
        }
    }

    /// <summary>Makes the checks of <see cref="Read"/> alone.</summary>
    public void Check(Operand site)
    {
        CheckIndex(site);
        if (MayBeLent)
        {
            Load();
            FailIfMarker(site);
        }
    }

    /// <summary>As <see cref="Check"/>, but an abandoned loan passes.</summary>
    public void CheckAssignable(Operand site)
    {
        Label present = new();
        CheckIndex(site);
        Load();
        _il.BranchUnlessMarker(Type, present);
        CallFieldLoans(nameof(FieldLoans.RequireAssignable), site);
        _il.Mark(present);
    }

    /// <summary>As <see cref="Read"/>, but an abandoned loan gives null and is forgotten. A write must follow at once.</summary>
    public void ReadToRefill(Operand site)
    {
        Label present = new();
        CheckIndex(site);
        Load();
        _il.Emit(OpCodes.Dup);
        _il.BranchUnlessMarker(Type, present);
        _il.Emit(OpCodes.Pop);
        CallFieldLoans(nameof(FieldLoans.Refill), site);
        _il.Emit(OpCodes.Ldnull);
        _il.Mark(present);
    }

    public void Write(Operand value)
    {
        LoadContainer();
        _il.Load(value, Shape);
        if (_field is null)
        {
            _il.StoreElement(Shape);
        }
        else
        {
            _il.Emit(OpCodes.Stfld, _field);
        }
    }

    /// <summary>Loads the address of a value that has no struct around it, once <see cref="CheckIndex"/> has passed.</summary>
    public void LoadAddress()
    {
        LoadContainer();
        if (_field is null)
        {
            _il.Emit(OpCodes.Ldelema, _il.Assembler.Types.Of(Shape));
        }
        else
        {
            _il.Emit(OpCodes.Ldflda, _field);
        }
    }

    public void WriteMarker() => Write(new Operand(Shape, () => _il.LoadMarker(Type)));

    /// <summary>Releases the permission of the value, unless that is lent.</summary>
    public void Release()
    {
        if (_il.Assembler.Layouts.IsCounted(Type))
        {
            Label skip = new();
            if (MayBeLent)
            {
                Load();
                _il.BranchOnMarker(Type, whenMarker: true, skip);
            }

            _il.CountReference(Value, Type, -1);
            _il.Mark(skip);
        }
    }

    /// <summary>Ends a loan that an exception has left open, if the marker is still there and the value still fits.</summary>
    public void PutBack(Operand value)
    {
        (Label skip, Label fits, Label unfit) = (new(), new(), new());
        if (_symbol is { Owner.Kind: ClassKind.State })
        {
            _il.BranchOnState(_owner, mayBeNull: false, _symbol.Owner, whenIs: false, skip);
        }

        Load();
        _il.BranchUnlessMarker(Type, skip);
        if (Type is NullableType)
        {
            _il.LoadReference(value);
            _il.Emit(OpCodes.Brfalse, fits);
        }

        if (Type.ObjectPart is { } needed)
        {
            _il.BranchUnlessAllowed(value, needed, unfit);
            TakePermission(value, needed, unfit);
        }

        _il.Mark(fits);
        Write(value);
        _il.Emit(OpCodes.Br, skip);
        _il.Mark(unfit);
        CallFieldLoans(nameof(FieldLoans.Abandon));
        _il.Mark(skip);
    }

    // Without counts there is nothing to check: the optimiser has shown that no other reference can have the permission.
    private void TakePermission(Operand value, ObjectType needed, Label refused)
    {
        Layouts layouts = _il.Assembler.Layouts;
        if (!layouts.IsCounted(needed))
        {
            return;
        }

        _il.WithCounts(value, layouts.Of(needed), mayBeNull: false, () =>
        {
            _il.LoadInt(needed.Guarantee.Depth);
            _il.Call(typeof(Runtime.Tracking.TrackedObject), nameof(Runtime.Tracking.TrackedObject.AdmitsFull));
            _il.Emit(OpCodes.Brfalse, refused);
        });
        _il.CountReference(value, needed, 1);
    }

    private void CallFieldLoans(string method, Operand? site = null)
    {
        _owner.Push();
        if (_index is { } index)
        {
            index.Push();
            _il.Emit(OpCodes.Box, _il.Assembler.Types.Of(GftType.Int));
        }
        else
        {
            _il.LoadString(_symbol?.Name ?? "");
        }

        site?.Push();
        _il.Call(typeof(FieldLoans), method);
    }

    private void Load()
    {
        LoadContainer();
        if (_field is null)
        {
            _il.LoadElement(Shape);
        }
        else
        {
            _il.Emit(OpCodes.Ldfld, _field);
        }
    }

    private void LoadContainer()
    {
        _owner.Push();
        _index?.Push();
        if (_index is not null && _field is not null)
        {
            _il.Emit(OpCodes.Ldelema, _field.DeclaringType);
        }
    }

    // Loading a string here would make the JIT save registers on the path that does not fail, so the site goes as numbers.
    private void FailOutOfRange(Operand site, Operand index, Operand length)
    {
        if (site.Site is not { Source: var file, Position: var position })
        {
            _il.Fail(nameof(Failures.IndexOutOfRange), site, index, length);
            return;
        }

        (Helpers helpers, Shape number) = (_il.Assembler.Helpers, index.Shape);
        (string, Shape)[] parameters = [("line", number), ("column", number), ("index", number), ("length", number)];
        _il.LoadInt(position.Line);
        _il.LoadInt(position.Column);
        index.Push();
        length.Push();
        _il.Emit(OpCodes.Call, helpers.Once((nameof(FailOutOfRange), file), () => helpers.Define("<out of range>", Shape.OfValue(GftType.Void), parameters, il =>
        {
            il.LoadString(file.Path);
            DynDispatchers.LoadArguments(il, 0, parameters.Length);
            il.Fail(nameof(Failures.IndexOutOfRangeAt));
        })));
        _il.Unreachable();
    }

    private void FailIfMarker(Operand site)
    {
        Label present = new();
        _il.BranchUnlessMarker(Type, present);
        _il.Fail(_index is null ? nameof(Failures.FieldIsLent) : nameof(Failures.ElementIsLent), site, _index ?? _il.Literal(_symbol?.Name ?? ""));
        _il.Mark(present);
    }
}
