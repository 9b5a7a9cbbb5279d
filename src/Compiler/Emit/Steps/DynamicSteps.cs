using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.HelperMethods;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Runtime;
using Gft.Runtime.Linking;
using Gft.Runtime.Tracking;
using MethodReference = Mono.Cecil.MethodReference;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Steps;

/// <summary>Emits the steps whose target is <c>Dyn</c>, and the notes of <c>--debug</c>.</summary>
internal sealed class DynamicSteps(Frame frame)
{
    private readonly MethodWriter _il = frame.Il;
    private readonly Assembler _assembler = frame.Il.Assembler;

    public void Emit(Instruction step)
    {
        switch (step)
        {
            case DynamicUpdate update:
                EmitUpdate(update);
                break;
            case HolderNote note:
                EmitNote(note);
                break;
            case DynamicEnumerate enumerate:
                frame.Load(enumerate.Target, Shape.Dyn);
                frame.Site(step.Span).Push();
                _il.Call(typeof(DynCursor), nameof(DynCursor.Over));
                frame.Store(enumerate.Result, Shape.Dyn);
                break;
            case DynamicAdvance or DynamicCurrent when step is DynamicOperation walk:
                frame.Load(walk.Target, Shape.Dyn);
                _il.Call(typeof(DynCursor), walk is DynamicAdvance ? nameof(DynCursor.Advance) : nameof(DynCursor.Current));
                frame.Store(walk.Result, Shape.Dyn);
                break;
            case DynamicCall call:
                Dispatch(call, DynDispatchers.Call(_assembler, call.Name, call.Arguments.Count, call.Written));
                break;
            case DynamicRead read:
                Dispatch(read, DynDispatchers.Read(_assembler, read.Name));
                break;
            case DynamicSwap swap:
                Dispatch(swap, DynDispatchers.Swap(_assembler, swap.Name, swap.IsAssignment, swap.Written), swap.Value);
                break;
            case DynamicReadElement read:
                Dispatch(read, DynElements.Read(_assembler, read.Written));
                break;
            case DynamicSwapElement swap:
                Dispatch(swap, DynElements.Swap(_assembler, swap.IsAssignment, swap.Written), swap.Value);
                break;
            default:
                throw step.Unknown();
        }
    }

    private void Dispatch(DynamicOperation step, MethodReference dispatcher, Variable? stored = null)
    {
        foreach (Variable operand in step.Operands)
        {
            frame.Load(operand, Shape.Dyn);
        }

        frame.Site(step.Span).Push();
        frame.Subject(step.Target).Push();
        if (stored is not null)
        {
            frame.Subject(stored).Push();
        }

        frame.At(step.Span);
        _il.Emit(OpCodes.Call, dispatcher);
        frame.Store(step.Result, Shape.Dyn);
    }

    // (GEupdate_d). Every object that Dyn can reach has the layout of the new class, unless one of the two is in a library.
    private void EmitUpdate(DynamicUpdate update)
    {
        (Operand target, Operand site, Operand subject) = (frame[update.Target], frame.Site(update.Span), frame.Subject(update.Target));
        if (update.IsForbidden)
        {
            _il.Fail(nameof(Failures.StateIsProtected), site, subject, _il.Literal(update.Class.Name));
            return;
        }

        Layout layout = _assembler.Layouts[update.Class];
        Label isObject = new();
        _il.LoadReference(target);
        _il.Emit(OpCodes.Isinst, _assembler.Types.ClassOf(layout));
        _il.Emit(OpCodes.Brtrue, isObject);
        if (_assembler.Plan.Outside.SharesDyn)
        {
            _il.Fail(typeof(LinkFailures), nameof(LinkFailures.CannotBecome), site, subject, _il.AsDyn(target), _il.Literal(update.Class.Name));
        }
        else
        {
            _il.Fail(nameof(Failures.CannotChangeState), site, subject, _il.AsDyn(target));
        }

        _il.Mark(isObject);
        _il.Load(target, new Shape(null, layout));
        _il.LoadInt(layout.TagOf(update.Class));
        site.Push();
        subject.Push();
        _il.Call(typeof(TrackedObject), nameof(TrackedObject.CheckUpdate));
        _il.CheckLoans(target, _assembler.Plan.Program.Object, layout, dropped: [], site);
        _il.ChangeState(target, _assembler.Plan.Program.Object, update.Class, update.Class.Fields.Zip(update.Arguments.Select(argument => frame[argument])));
    }

    private void EmitNote(HolderNote note)
    {
        foreach (object argument in note.Arguments)
        {
            switch (argument)
            {
                case Variable variable:
                    frame.Load(variable, Shape.Dyn);
                    break;
                case string text:
                    _il.LoadString(text);
                    break;
                case int number:
                    _il.LoadInt(number);
                    break;
            }
        }

        _il.Call(typeof(Holders), note.Method);
        if (note.Result is { } result)
        {
            frame.Store(result, Shape.Dyn);
        }
    }
}
