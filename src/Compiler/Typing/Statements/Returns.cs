using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>The end of a body: take the result, release the locals, then convert each parameter to its outgoing type.</summary>
internal sealed class Returns(BodyTyper body)
{
    private IReadOnlyList<Parameter> _parameters = [];
    private Scope _outermost = new();
    private GftType? _result;
    private Outcomes? _outcomes;
    private int _captures;

    public GftType Result => _result ?? GftType.Void;

    private Flow Flow => body.Flow;

    /// <summary>The arguments are as for <see cref="BodyTyper.TranslateLambda"/>.</summary>
    public void Begin(IReadOnlyList<Parameter> parameters, GftType? result, Outcomes? outcomes, int captures) =>
        (_parameters, _outermost, _result, _outcomes, _captures) = (parameters, Flow.Scope, result, outcomes, captures);

    /// <summary>Whether the variable is a parameter whose permission the caller gets back.</summary>
    public bool GoesBack(Variable variable) =>
        variable.Id < _parameters.Count && body.Parameters[variable.Id] == variable && !IsDropped(variable.Id);

    /// <summary>Types statements on trial. A <c>return</c> among them does not decide a lambda's result.</summary>
    public T Trial<T>(Func<T> work)
    {
        GftType? result = _result;
        T found = Flow.Trial(work).Result;
        _result = result;
        return found;
    }

    public void Return(ReturnStatement exit)
    {
        if (Flow.Scope.FinallyDepth > 0)
        {
            body.Report(Code.Misplaced, exit.Span, "`return` cannot leave a `finally` block");
        }
        else if (exit.Value is not { } value)
        {
            Flow.JumpOut(() => ReturnVoid(exit.Span, $"this `return` needs a value of type `{Result}`"));
        }
        else if (_outcomes is { } outcomes)
        {
            Flow.JumpOut(() => ReturnOutcome(value, outcomes, exit.Span));
        }
        else
        {
            Flow.JumpOut(() => Finish(body.Expressions.Evaluate(value, _result), exit.Span));
        }
    }

    /// <summary>A body that is one expression. If no result is wanted, its value is dropped.</summary>
    public void ReturnBody(Expression value)
    {
        if (_result == GftType.Void)
        {
            body.Expressions.Discard(value);
            Finish(null, value.Span);
        }
        else
        {
            Finish(body.Expressions.Evaluate(value, _result), value.Span);
        }
    }

    public void FallOff(Span closingBrace)
    {
        if (Flow.Reach >= (body.IsPrecise ? Reach.Live : Reach.Impossible))
        {
            ReturnVoid(closingBrace, $"{(body.Name.Contains(' ', StringComparison.Ordinal) ? body.Name : $"`{body.Name}`")} can get here without returning `{Result}`");
        }
    }

    private void ReturnVoid(Span span, string otherwise)
    {
        _result ??= GftType.Void;
        if (_result is not (DynType or ErrorType) && _result != GftType.Void)
        {
            body.Report(Code.MissingReturn, span, otherwise);
            Flow.Terminate(new Unreachable(span));
            return;
        }

        Finish(_result is DynType ? body.Values.Void(span) : null, span);
    }

    // Each exit of the condition is checked against its own state.
    private void ReturnOutcome(Expression value, Outcomes outcomes, Span span)
    {
        Path nowhere = Flow.Detached(Reach.Unreachable);
        Fork fork = value is LiteralExpression { Value: bool known }
            ? known ? new Fork(Flow.Path, nowhere) : new Fork(nowhere, Flow.Path)
            : body.Conditions.Test(value);
        Flow.Along(fork.True, () => Finish(body.Values.Literal(true, span), span, outcomes.TypeWhen(true, default)));
        Flow.Along(fork.False, () => Finish(body.Values.Literal(false, span), span, outcomes.TypeWhen(false, default)));
    }

    // M ok in C
    private void Finish(Operand? value, Span span, ObjectType? outcome = null)
    {
        Need need = new(span, "the result");
        Variable? result = null;
        if (value is { } operand)
        {
            // Code that is never reached can lack a type with no error reported, so it must not decide a lambda's result.
            if (_result is null && Flow.Reach != Reach.Live && body.Moves.TypeOf(operand) is ErrorType)
            {
                Flow.Terminate(new Unreachable(span));
                return;
            }

            _result ??= body.Moves.TypeOf(operand) is var type and not NullType ? TypeInference.Storable(type) : GftType.Dyn;
            result = body.Operands.TakeLast(operand, _result, need);

            // A `finally` block could still assign the variable.
            result = Flow.Scope.Handler is null ? result : body.Values.Snapshot(result, span);
        }

        Flow.Leave(_outermost, span);
        if (body.IsPrecise && Flow.Reach != Reach.Live)
        {
            Flow.Terminate(new Unreachable(span));
            return;
        }

        body.MovedFields.RequireAllBack(span);
        body.Claims.NoteReturn(span);
        body.Summary?.NoteReturn(body);
        if (result is { IsUnrestricted: false })
        {
            body.Moves.Convert(new Operand(result, span), Result, need);
        }

        for (int i = 0; i < _parameters.Count; i++)
        {
            if (i == 0 && outcome is not null)
            {
                HandBack(body.Parameters[0], _parameters[0] with { Outgoing = _parameters[0].Outgoing.InStatesOf(outcome) }, span, isDropped: false);
            }

            HandBack(body.Parameters[i], _parameters[i], span, IsDropped(i));
        }

        Flow.Terminate(new Return(span, Result == GftType.Void ? null : result));
    }

    private bool IsDropped(int parameter) => parameter < _captures || _parameters[parameter].Outgoing.ObjectPart is { Access: Access.Pure };

    private void HandBack(Variable variable, Parameter parameter, Span span, bool isDropped)
    {
        if (variable.IsUnrestricted)
        {
            return;
        }

        if (body.Narrowing.Fit(variable, parameter.Outgoing, span) is var type and not DynType && !type.IsSubtypeOf(parameter.Outgoing))
        {
            body.Mismatches.ReportOutgoing(variable, parameter.Outgoing, span, new Label(parameter.Span, "promised here"));
        }
        else if (isDropped && Flow.Context[variable] is { } binding)
        {
            body.Unfinished.CheckDrop(variable, binding, span, "goes out of scope");
        }

        body.Moves.Convert(new Operand(variable, span), parameter.Outgoing, new Need(span, "the caller"));
    }
}
