using System.Runtime.ExceptionServices;
using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Steps;

/// <summary>Emits the ends of blocks, falling through to the next block where that is the target.</summary>
internal sealed class Terminators(Frame frame, LoweredFunction function)
{
    private readonly MethodWriter _il = frame.Il;
    private readonly Label[] _labels = [.. function.Blocks.Select(_ => new Label())];
    private int _next;

    public Label LabelOf(Block block) => _labels[block.Index];

    public void Begin(Block block, Block? next)
    {
        _il.Mark(LabelOf(block));
        _next = next?.Index ?? -1;
    }

    public void Emit(Terminator terminator)
    {
        switch (terminator)
        {
            case Jump jump:
                GoTo(jump.Target);
                break;
            case Test test:
                bool onTrue = test.WhenTrue.Index != _next;
                BranchOn(test, onTrue, LabelOf(onTrue ? test.WhenTrue : test.WhenFalse));
                GoTo(onTrue ? test.WhenFalse : test.WhenTrue);
                break;
            case Return exit:
                if (function.Source.Symbol.Signature.Result is var result && result != GftType.Void)
                {
                    LoadResult(exit.Value, result);
                }

                _il.Emit(OpCodes.Ret);
                break;
            case Throw thrown:
                EmitThrow(thrown);
                break;
            case NoMatch failure:
                _il.Fail(nameof(Failures.NoMatch), frame.Site(failure.Span), frame.Subject(failure.Subject), _il.AsDyn(frame[failure.Subject]));
                break;
            case Unreachable:
                _il.Unreachable();
                break;
            default:
                throw terminator.Unknown();
        }
    }

    private void LoadResult(Variable? value, GftType type)
    {
        if (value is null)
        {
            _il.Call(typeof(Dyn), "get_Void");
        }
        else
        {
            frame.Load(value, type);
        }
    }

    private void GoTo(Block target)
    {
        if (target.Index != _next)
        {
            _il.Emit(OpCodes.Br, LabelOf(target));
        }
    }

    private void BranchOn(Test test, bool outcome, Label target)
    {
        Operand subject = frame[test.Subject];
        switch (test)
        {
            case TestState state:
                _il.BranchOnState(subject, function.Storage.MayBeNull(test.Subject), state.Class, outcome, target);
                break;
            case TestNull:
                subject.Push();
                _il.BranchOnNull(subject.Shape, outcome, target);
                break;
            case TestType type:
                _il.BranchOnType(subject, type.Type, outcome, target);
                break;
            case Branch:
                BranchOnBool(test.Subject, outcome, target);
                break;
            default:
                throw test.Unknown();
        }
    }

    private void BranchOnBool(Variable condition, bool outcome, Label target)
    {
        switch (frame.DeferredDefinitionOf(condition))
        {
            case Unary { Operator: UnaryOperator.Not, Type: PrimitiveType } not:
                BranchOnBool(not.Operand, !outcome, target);
                break;
            case Binary comparison when Comparisons.IsNative(comparison, frame):
                Comparisons.Branch(frame, comparison, outcome, target);
                break;
            default:
                frame.Load(condition, GftType.Bool);
                _il.Emit(outcome ? OpCodes.Brtrue : OpCodes.Brfalse, target);
                break;
        }
    }

    private void EmitThrow(Throw thrown)
    {
        _il.LoadReference(frame[thrown.Exception]);
        if (frame.ShapeOf(thrown.Exception).IsDyn)
        {
            _il.Emit(OpCodes.Castclass, _il.Assembler.Imports.Type(typeof(Exception)));
        }

        if (thrown.IsRethrow)
        {
            _il.Call(typeof(ExceptionDispatchInfo), nameof(ExceptionDispatchInfo.Throw), typeof(Exception));
            _il.Unreachable();
        }
        else
        {
            frame.Site(thrown.Span).Push();
            _il.Call(typeof(Host), nameof(Host.Thrown));
            _il.Emit(OpCodes.Throw);
        }
    }
}
