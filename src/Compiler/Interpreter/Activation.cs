using System.Runtime.CompilerServices;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter;

/// <summary>
/// One entry into the machine, from the host or from .NET code that calls back: runs a function until it returns or throws.
/// Its frames are on the heap, so GFT calls do not deepen the .NET stack.
/// </summary>
internal sealed class Activation(Machine machine)
{
    private const string TooDeep = "GFT2008";

    [ThreadStatic]
    private static Frame? _top;

    // Each activation is a run of .NET frames, and an exception that crosses them takes time in the square of their number.
    [ThreadStatic]
    private static int _nesting;

    private readonly Frame? _floor = _top;
    private Exception? _failure;

    public Dyn Result { get; private set; }

    /// <summary>Gives the exception that the function lets through, if any.</summary>
    public Exception? Run(Function function, IReadOnlyList<Dyn> arguments, string? site)
    {
        try
        {
            Exception? failure = ++_nesting <= Limits.InterpretedCallbacks && RuntimeHelpers.TryEnsureSufficientExecutionStack()
                ? null
                : Failures.RecursionTooDeep(site ?? $"{function.Symbol.Span}");
            _top = new Frame(machine.Code.Prepare(function), _floor, arguments, site);
            _failure = failure is null ? null : Abandon(failure);
            RunWhile(static _ => true);
            return _failure;
        }
        finally
        {
            _top = _floor;
            _nesting--;
        }
    }

    private void RunWhile(Predicate<Frame> goesOn)
    {
        while (_top != _floor && _top is { } frame && goesOn(frame))
        {
            machine.Options.BeforeStep?.Invoke();
            Instruction step = frame.Step;
            Exception? thrown = step is ClrCall { KeepsResultOnStack: true } call
                ? Keep(call, frame)
                : Attempt(step, frame);
            if (thrown is not null)
            {
                _failure = Unwind(thrown);
            }

            bool isRunning = _top != _floor;
            bool mayHaveChanged = machine.Auditor is not null && (thrown is not null || !Auditor.IsInert(step));
            if (isRunning && mayHaveChanged && _top is not null)
            {
                machine.Auditor?.Check(_top);
            }
        }
    }

    // A reference cannot be stored in a frame, so the steps that use it run inside the call that gave it.
    private Exception? Keep(ClrCall step, Frame frame) => machine.Evaluator.Addresses.Keep(step, frame, () =>
    {
        frame.Advance();
        RunWhile(top => top.Depth > frame.Depth || (top == frame && frame.Routine.Liveness.IsLive(step.Result, frame)));
    });

    private Exception? Attempt(Instruction step, Frame frame)
    {
        try
        {
            return Execute(step, frame);
        }
        catch (Exception exception) when (step.MayThrow && exception is not AuditException)
        {
            return exception;
        }
    }

    private Exception? Execute(Instruction instruction, Frame frame)
    {
        switch (instruction)
        {
            case Terminator step:
                return Terminate(step, frame);

            // (GEinvoke)
            case Call { DispatchClass: null } step:
                return Push(machine.Code.BodyOf(step.Method), frame);
            case Call step:
                return Push(machine.Code.Dispatch(step.Method, frame.As<IInstance>(step.Arguments[0]).Class), frame);

            // (GEinvoke_d)
            case DynamicCall step when DynamicSteps.MethodOf(step, frame) is { } method:
                return Push(machine.Code.FromDyn(method), frame, machine.Evaluator.Dynamic.ArgumentsOf(step, method, frame));
            default:
                machine.Evaluator.Execute(instruction, frame);
                Complete(frame);
                return null;
        }
    }

    private Exception? Terminate(Terminator terminator, Frame frame)
    {
        switch (terminator)
        {
            case Jump step:
                frame.Enter(step.Target);
                return null;
            case Test step:
                frame.Enter(machine.Evaluator.Holds(step, frame) ? step.WhenTrue : step.WhenFalse);
                return null;
            case Return step:
                Result = step.Value is null ? Dyn.Void : frame[step.Value];
                _top = frame.Caller;
                if (_top != _floor && _top is { Step.Defined: { } result } caller)
                {
                    caller[result] = Result;
                    Complete(caller);
                }

                return null;
            case Throw step when frame[step.Exception].Reference is Exception exception:
                frame.Traced = step.IsRethrow ? frame.Traced : null;
                return step.IsRethrow ? exception : Host.Thrown(exception, frame.Site);
            case Throw step:
                return Failures.WrongType(frame.Site, frame[step.Exception], nameof(Exception));
            case NoMatch step:
                return Failures.NoMatch(frame.Site, step.Subject.Description, frame[step.Subject]);
            default:
                throw new AuditException($"{frame.Site}: control has reached code that typing called unreachable");
        }
    }

    private void Complete(Frame frame)
    {
        machine.Auditor?.CheckResult(frame);
        frame.Advance();
    }

    private TypestateException? Push(Function function, Frame caller, Dyn[]? arguments = null)
    {
        arguments ??= caller.ValuesOf(caller.Step.Operands);
        _top = new Frame(machine.Code.Prepare(function), caller, arguments, function.ReportsAtCaller ? caller.Site : null);
        return _top.Depth > machine.Options.MaxDepth || _top.SlotsInUse > Limits.InterpretedVariables ? Failures.RecursionTooDeep(caller.Site) : null;
    }

    /// <summary>Leaves frames until one has a handler; gives the exception if none has.</summary>
    private Exception? Unwind(Exception exception)
    {
        // Compiled code cannot catch a stack overflow, so no handler sees this one either.
        if (exception is TypestateException { Code: TooDeep })
        {
            return Abandon(exception);
        }

        for (; _top != _floor && _top is { } frame; _top = frame.Caller)
        {
            if (frame.Traced != exception && !frame.Function.ReportsAtCaller)
            {
                ErrorReport.AddFrame(frame.Traced = exception, frame.Function.Symbol.Name, frame.Site);
            }

            Undo(frame.Routine.Flow.Unwinding(frame.Block, frame.Index), frame);
            if (frame.Block.Handler is { } handler)
            {
                frame[handler.Exception] = Dyn.FromReference(exception);
                frame.Enter(handler.Entry);
                return null;
            }
        }

        return exception;
    }

    /// <summary>Leaves every frame, past any handler. The top one has handed no permission to a callee.</summary>
    private Exception Abandon(Exception exception)
    {
        for (bool isTop = true; _top != _floor && _top is { } frame; _top = frame.Caller, isTop = false)
        {
            Undo(Unwinding.Of(isTop ? frame.Context : frame.Routine.Flow.Thrown(frame.Block, frame.Index), handler: null), frame);
        }

        return exception;
    }

    private void Undo(Unwinding unwinding, Frame frame)
    {
        foreach ((Variable variable, GftType type) in unwinding.Releases)
        {
            Permissions.Remove(frame[variable], type);
        }

        foreach (Lend loan in unwinding.Loans)
        {
            machine.Evaluator.Store.PutBack(loan, frame);
        }
    }
}
