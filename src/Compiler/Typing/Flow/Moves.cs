using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>Moves permissions between variables: split, convert, merge and release.</summary>
internal sealed class Moves(FlowTyper body)
{
    private Flow Flow => body.Flow;

    public GftType TypeOf(Operand operand) => Flow.TypeOf(operand.Variable);

    /// <summary>Gives a temporary of exactly <paramref name="type"/>, which is not unrestricted.</summary>
    // (TRvar), (TRvar_d)
    public Variable Split(Operand operand, GftType type, Need need, bool isHold = false)
    {
        GftType actual = body.Narrowing.Fit(operand.Variable, type, operand.Span);
        if (actual is ErrorType || type is ErrorType || (type.ObjectPart is not null && !body.Borrows.MayLeave(operand, need)))
        {
            return Unknown(type, operand.Span);
        }

        if (actual == type && operand.IsTemporary)
        {
            return operand.Variable;
        }

        if (actual is not DynType && !actual.IsSubtypeOf(type))
        {
            body.Mismatches.Report(operand, type, need);
            return Unknown(type, operand.Span);
        }

        Variable source = operand.Variable;
        Variable result = Flow.NewVariable(null, type, operand.Span);
        if (source.IsUnrestricted)
        {
            Flow.Emit(new Copy(operand.Span, result, source, source.BaseType, type));
            return result;
        }

        GftType taken = actual is DynType ? actual : type;
        Flow.Emit(new Split(operand.Span, result, source, actual, taken, actual.Split(taken), isHold));
        if (taken is not DynType && Flow.Context[source] is { } binding)
        {
            Binding part = (binding with { Known = binding.Known.Copied }).Retyped(taken, new Cause(CauseKind.Declared, operand.Span));
            Flow.Bind(result, part with { IsUndisturbed = false });
            Flow.Retype(source, actual.Split(taken), new Cause(need.IsForLink ? CauseKind.Linked : CauseKind.Taken, operand.Span) { Callee = need.Callee });
        }

        Convert(new Operand(result, operand.Span), type, need);
        return result;
    }

    /// <summary>The variable itself becomes <paramref name="type"/>, which is not unrestricted. False after an error.</summary>
    // coerce(x, T1, T2)
    public bool Convert(Operand operand, GftType type, Need need, CauseKind why = CauseKind.Passed)
    {
        GftType actual = body.Narrowing.Fit(operand.Variable, type, operand.Span);
        if (actual is ErrorType || type is ErrorType)
        {
            Flow.Poison(operand.Variable);
            return false;
        }

        if (actual is not DynType && !actual.IsSubtypeOf(type))
        {
            body.Mismatches.Report(operand, type, need);
            return false;
        }

        Assert(operand.Variable, type, new Cause(why, need.Site) { Callee = need.Callee });
        return true;
    }

    /// <summary>Makes the variable <paramref name="type"/>: for free if that is a supertype, and otherwise by a check.</summary>
    // (TRassert), (TRassert_d)
    public void Assert(Variable variable, GftType type, Cause cause)
    {
        GftType actual = Flow.TypeOf(variable);
        if (actual == type)
        {
            return;
        }

        bool isFree = actual.IsSubtypeOf(type);
        Flow.Emit(isFree ? new StaticAssert(cause.Span, variable, actual, type) : new DynamicAssert(cause.Span, variable, actual, type));
        if (isFree || actual.ObjectPart is { Access: Access.Full })
        {
            Flow.Retype(variable, type, cause);
        }
        else
        {
            Flow.Change(variable, type, cause);
        }
    }

    /// <summary>Gives <paramref name="target"/>, which holds nothing, all that <paramref name="value"/> holds.</summary>
    public void MoveInto(Variable target, Variable value, Span span)
    {
        Binding? binding = Flow.Context[value];
        if (value.Name is null && Flow.LastInstruction is Definition last and not Lend && last.Result == value
            && value.BaseType == target.BaseType && (target.IsUnrestricted || !last.Operands.Contains(target)))
        {
            Flow.ReplaceLast(last with { Result = target });
        }
        else
        {
            Flow.Emit(target.IsUnrestricted ? new Copy(span, target, value, value.BaseType, target.BaseType) : new Move(span, target, value, Flow.TypeOf(value)));
        }

        Flow.Bind(target, null);
        if (value.Name is null)
        {
            Flow.Bind(value, null);
            Flow.Bind(target, binding);
        }

        body.Decisions.Follow(value, target, isNegated: false, isSameResult: value.Name is null);
    }

    /// <summary>Gives the variable the merge of its type and that of <paramref name="held"/>, another reference to its object.</summary>
    // (TImerge)
    public void Merge(Variable variable, Variable held, Cause cause)
    {
        (GftType own, GftType other) = (Flow.TypeOf(variable), Flow.TypeOf(held));
        Binding? heldBinding = Flow.Context[held];
        Flow.Bind(held, null);
        if (own.Merge(other) is not { } merged)
        {
            body.Mismatches.ReportNoMerge(variable, other, cause);
        }
        else if (merged is ErrorType || other is ErrorType)
        {
            Flow.Poison(variable);
        }
        else if (other is not DynType)
        {
            Flow.Emit(new Merge(cause.Span, variable, own, held, other, merged));
            if (Flow.Context[variable] is { } binding && heldBinding is not null)
            {
                Flow.Bind(variable, binding.Merged(heldBinding, merged, cause));
            }
            else if (other.ObjectPart is { Access: Access.Full })
            {
                Flow.Bind(variable, heldBinding?.Retyped(merged, cause));
            }
            else
            {
                Flow.Define(variable, merged, cause);
            }
        }
    }

    /// <summary>Records that a step has moved the permissions of these temporaries into fields.</summary>
    public void Consume(params IEnumerable<Variable> variables)
    {
        foreach (Variable variable in variables.Where(variable => variable.Name is null))
        {
            Flow.Bind(variable, null);
        }
    }

    /// <summary>Releases the operands that are temporaries.</summary>
    public void Release(params IEnumerable<Operand> operands)
    {
        foreach (Operand operand in operands)
        {
            if (operand.IsTemporary && !body.Loans.IsBorrower(operand.Variable))
            {
                Release(operand.Variable, operand.Span, "is discarded");
            }
        }
    }

    /// <param name="how">How the variable loses its object, for the warning if its protocol is unfinished.</param>
    public void Release(Variable variable, Span span, string how)
    {
        if (Flow.Context[variable] is not { } binding)
        {
            return;
        }

        if (!variable.IsUnrestricted && binding.Type is not DynType)
        {
            body.Unfinished.CheckDrop(variable, binding, span, how);
            Flow.Emit(new Release(span, variable, binding.Type));
        }

        Flow.Bind(variable, null);
    }

    private Variable Unknown(GftType type, Span span) => type.ObjectPart is null && type is not ErrorType ? Flow.NewVariable(null, type, span) : Flow.Failed(span).Variable;
}
