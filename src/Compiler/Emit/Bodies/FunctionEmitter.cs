using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Bodies;

/// <summary>Emits the blocks of one function in order, with their handlers.</summary>
internal sealed class FunctionEmitter
{
    private const int LongestInlined = 24;

    private readonly LoweredFunction _function;
    private readonly MethodWriter _il;
    private readonly Frame _frame;
    private readonly ValueSteps _values;
    private readonly ObjectSteps _objects;
    private readonly DynamicSteps _dynamics;
    private readonly Terminators _terminators;

    public FunctionEmitter(Assembler assembler, LoweredFunction function)
    {
        _function = function;
        _il = new MethodWriter(assembler, assembler.Members.MethodOf(function.Source.Symbol));
        _frame = new Frame(_il, function, EmitStep);
        _values = new ValueSteps(_frame);
        _objects = new ObjectSteps(_frame);
        _dynamics = new DynamicSteps(_frame);
        _terminators = new Terminators(_frame, function);
    }

    public void Emit()
    {
        List<LoweredBlock> order = _il.Assembler.Plan.Optimizes ? BlockOrder.Of(_function) : [.. _function.Blocks];
        foreach ((int position, LoweredBlock block) in order.Index())
        {
            _terminators.Begin(block.Source, order.ElementAtOrDefault(position + 1)?.Source);
            _il.SourceMap.Begin(block.Source);
            if (block.Source.Handler is { } handler && block.Steps.Exists(step => step.MayThrow))
            {
                EmitHandled(block.Steps, handler);
            }
            else
            {
                EmitSteps(block.Steps);
            }
        }

        _il.Finish();
        _il.Assembler.Members.MethodOf(_function.Source.Symbol).AggressiveInlining |= _il.Assembler.Plan.Optimizes && IsSmallButForIndexChecks();
        if (_il.Assembler.Members.MethodOf(_function.Source.Symbol).Body.ExceptionHandlers.Count > Limits.Handlers)
        {
            throw new EmitLimitException(_function.Source.Symbol.Span, "this function needs more than 65,000 exception handlers; move part of it into another function");
        }
    }

    // The JIT judges a method by the size of its IL, in which an index check is long; in C# it takes no IL at all.
    private bool IsSmallButForIndexChecks() =>
        _function.Blocks.Sum(block => block.Steps.Count(step => step is not (Constant or Copy))) <= LongestInlined
        && _function.Blocks.Any(block => block.Steps.Exists(step => step.Accessed is ElementLocation))
        && _function.Blocks.All(block => block.Source.Handler is null && !block.Steps.Exists(step => step is Call or Guarded)
            && block.Source.Terminator.Successors.All(next => next.Index > block.Source.Index));

    // Only a terminator that throws is inside the region, so no branch has to leave one.
    private void EmitHandled(List<Instruction> steps, Handler handler)
    {
        bool endsInThrow = steps[^1].MayThrow;
        (Label start, Label after) = (_il.BeginGuarded(), new());
        EmitSteps(steps[..(endsInThrow ? ^0 : ^1)]);
        if (!endsInThrow)
        {
            _il.Emit(OpCodes.Leave, after);
        }

        Label catcher = _il.Here();
        _frame.Store(handler.Exception, _frame.ShapeOf(handler.Exception).IsDyn ? Shape.AnyObject : _frame.ShapeOf(handler.Exception));
        _il.Emit(OpCodes.Leave, _terminators.LabelOf(handler.Entry));
        _il.Protect(start, catcher, _il.Assembler.Imports.Type(typeof(Exception)));
        if (!endsInThrow)
        {
            _il.Mark(after);
            EmitRoot(steps[^1]);
        }
    }

    private void EmitSteps(List<Instruction> steps)
    {
        for (int i = 0; i < steps.Count; i++)
        {
            if (steps[i] is not Guarded guarded)
            {
                EmitRoot(steps[i]);
                continue;
            }

            // Steps that unwind alike share one region.
            int last = i;
            for (int next = i + 1; next < steps.Count && (!steps[next].MayThrow || guarded.UnwindsLike(steps[next])); next++)
            {
                last = steps[next].MayThrow ? next : last;
            }

            EmitGuarded(steps[i..(last + 1)].ConvertAll(step => step is Guarded each ? each.Step : step), guarded);
            i = last;
        }
    }

    private void EmitRoot(Instruction step)
    {
        if (step.Defined is not { } result || _frame.DeferredDefinitionOf(result) is null)
        {
            EmitStep(step);
        }
    }

    private void EmitStep(Instruction step)
    {
        if (step is not (Count or Share or Jump))
        {
            _frame.At(step.Span);
        }

        switch (step)
        {
            case Terminator terminator:
                _terminators.Emit(terminator);
                break;
            case TrackingStep tracking:
                _il.WithCounts(_frame[tracking.Variable], tracking.Layout, tracking.MayBeNull, () => EmitTracking(tracking));
                break;
            case CheckClass check:
                _il.CheckClass(_frame[check.Variable], check.From is not ObjectType, check.Needed, _frame.Site(check.Span), _frame.Subject(check.Variable));
                break;
            case DynamicOperation or DynamicUpdate or HolderNote:
                _dynamics.Emit(step);
                break;
            case ClrLoad load:
                ReferenceSteps.Emit(_frame, load);
                break;
            case ClrStore store:
                ReferenceSteps.Emit(_frame, store);
                break;
            case ClrInstruction foreign:
                _il.Assembler.DotNet.Emit(foreign, _frame);
                break;
            case Constant or Assign or Copy or Cast or Unary or Binary or Concat or Print:
                _values.Emit(step);
                break;
            default:
                _objects.Emit(step);
                break;
        }
    }

    private void EmitTracking(TrackingStep step)
    {
        switch (step)
        {
            case Count count:
                _il.Count(count.Counter, count.Change);
                break;
            case Share share:
                _il.Share(share.Depth);
                break;
            case CheckPermission check:
                _il.CheckPermission(check.Needed, _frame.Site(check.Span), _frame.Subject(check.Variable), check.IsFromDyn);
                break;
            default:
                throw step.Unknown();
        }
    }

    private void EmitGuarded(List<Instruction> steps, Guarded guarded)
    {
        (Label start, Label after) = (_il.BeginGuarded(), new());
        steps.ForEach(EmitRoot);
        if (steps[^1] is not Terminator)
        {
            _il.Emit(OpCodes.Leave, after);
        }

        Label fault = _il.Here();
        foreach (Count count in guarded.Counts)
        {
            EmitStep(count);
        }

        foreach (Lend loan in guarded.Loans)
        {
            _frame.PlaceOf(loan.Location).PutBack(_frame[loan.Result]);
        }

        _il.Emit(OpCodes.Endfinally);
        _il.Protect(start, fault, null);
        _il.Mark(after);
    }
}
