using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.HelperMethods;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Steps;

/// <summary>Emits the typed steps on objects, their fields, and arrays.</summary>
internal sealed class ObjectSteps(Frame frame)
{
    private readonly MethodWriter _il = frame.Il;
    private readonly Assembler _assembler = frame.Il.Assembler;

    public void Emit(Instruction step)
    {
        switch (step)
        {
            case Call call:
                Calls.Emit(frame, call);
                break;
            case New creation:
                _il.Create(creation.Class, [.. creation.Arguments.Select(argument => frame[argument])]);
                frame.Store(creation.Result, Place.OwnerShape(_assembler.Layouts, creation.Class));
                break;
            case Update update:
                _il.ChangeState(frame[update.Target], update.From.Class, update.Class, update.Class.Fields.Zip(update.Arguments.Select(argument => frame[argument])));
                break;
            case CheckLoans check:
                _il.CheckLoans(frame[check.Target], check.From, check.Layout, check.Dropped, frame.Site(check.Span));
                break;
            case ChangeState change:
                _il.ChangeState(frame[change.Target], change.From, change.Class, change.Writes.Select(write => (write.Field, frame[write.Value])), change.WritesTag);
                break;
            case Duplicate duplicate:
                frame.Load(duplicate.Source, duplicate.From);
                frame.Site(step.Span).Push();
                _il.Emit(OpCodes.Call, Clones.For(_assembler, duplicate.From));
                frame.Store(duplicate.Result, duplicate.From);
                break;
            case NewArray array:
                EmitNewArray(array);
                break;
            case ArrayOf array:
                EmitArrayOf(array);
                break;
            case ArrayLength length:
                frame[length.Array].Push();
                _il.Emit(OpCodes.Ldlen);
                _il.Emit(OpCodes.Conv_I4);
                frame.Store(length.Result, GftType.Int);
                break;
            default:
                EmitAccess(step, frame.PlaceOf(step.Accessed ?? throw step.Unknown()));
                break;
        }
    }

    private void EmitAccess(Instruction step, Place place)
    {
        Operand site = frame.Site(step.Span);
        if (step is Swap { Refills: true } assignment && place.MayBeAbandoned)
        {
            EmitRefill(assignment, place, site);
            return;
        }

        if (step.Defined is not null)
        {
            place.Read(site);
        }

        switch (step)
        {
            case Swap { Old: null } swap:
                place.Check(site);
                place.Write(frame[swap.Value]);
                break;
            case Swap swap:
                place.Write(frame[swap.Value]);
                break;
            case Lend:
                place.WriteMarker();
                break;
            case Restore restore:
                // A library that the first release built may have changed the owner's state, and so filled the field.
                if (restore.Location is FieldLocation { Field.Owner.Kind: ClassKind.State } && _assembler.Plan.Outside.SharesObjects)
                {
                    place.Release();
                }

                place.Write(frame[restore.Value]);
                break;
            case Read:
                break;
            default:
                throw step.Unknown();
        }

        if (step.Defined is { } result)
        {
            frame.Store(result, place.Shape);
        }
    }

    private void EmitRefill(Swap assignment, Place place, Operand site)
    {
        place.ReadToRefill(site);
        place.Write(frame[assignment.Value]);
        if (assignment.Old is { } old)
        {
            frame.Store(old, place.Shape);
        }
        else
        {
            _il.Emit(OpCodes.Pop);
        }
    }

    private void EmitNewArray(NewArray step)
    {
        frame.Load(step.Length, GftType.Int);
        if (frame.ConstantOf(step.Length)?.Value is not >= 0)
        {
            frame.Site(step.Span).Push();
            _il.Call(typeof(Arrays), nameof(Arrays.CheckLength));
        }

        _il.Emit(OpCodes.Newarr, _assembler.Types.StoredElementOf(step.Type.Element));
        if (step.Type.Element == GftType.String)
        {
            Type item = Type.MakeGenericMethodParameter(0);
            _il.Emit(OpCodes.Dup);
            _il.LoadString("");
            _il.Emit(OpCodes.Call, _assembler.Imports.Instantiate(_assembler.Imports.Method(typeof(Array), nameof(Array.Fill), item.MakeArrayType(), item), _assembler.Types.Of(GftType.String)));
        }

        frame.Store(step.Result, step.Type);
    }

    private void EmitArrayOf(ArrayOf step)
    {
        _il.LoadInt(step.Elements.Count);
        _il.Emit(OpCodes.Newarr, _assembler.Types.StoredElementOf(step.Type.Element));
        Operand array = new(Shape.OfValue(step.Type), () => _il.Emit(OpCodes.Dup));
        foreach ((int index, Variable element) in step.Elements.Index())
        {
            new Place(_il, array, new Operand(Shape.OfValue(GftType.Int), () => _il.LoadInt(index)), step.Type.Element).Write(frame[element]);
        }

        frame.Store(step.Result, step.Type);
    }
}
