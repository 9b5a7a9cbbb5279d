using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>Ties a <c>bool</c> to the state that it decides, for as long as neither changes.</summary>
internal sealed class Decisions(FlowTyper body)
{
    private Flow Flow => body.Flow;

    public void Record(Variable result, Variable receiver, Outcomes outcomes, Cause cause)
    {
        if (Flow.Context[receiver] is { Type: ObjectType } binding)
        {
            Flow.Bind(result, new Binding(GftType.Bool, cause, cause) { Decides = new Decision(receiver, outcomes) });
            Flow.Bind(receiver, binding with { DecidedBy = result, StateCause = cause });
        }
    }

    /// <summary>The result has moved from a temporary to <paramref name="to"/>, binding and all.</summary>
    public void Follow(Variable from, Variable to)
    {
        if (Flow.Context[to]?.Decides is { Receiver: var receiver } && Flow.Context[receiver] is { } binding)
        {
            Flow.Bind(receiver, binding with { DecidedBy = binding.DecidedBy == from ? to : null });
        }
    }

    public void Negate(Variable result, Variable operand)
    {
        if (Current(operand) is ({ } receiver, { } outcomes) && operand.Name is null && Flow.Context[operand] is { } binding)
        {
            Record(result, receiver, new Outcomes(outcomes.WhenFalse, outcomes.WhenTrue), binding.StateCause);
        }
    }

    /// <summary>Narrows the receiver on each exit of a test of <paramref name="tested"/>.</summary>
    public Fork Apply(Variable tested, Fork fork, Span span)
    {
        Flow.Resume(fork.True);
        return Current(tested) is ({ } receiver, { } outcomes)
            ? new Fork(Flow.Along(fork.True, () => Narrow(receiver, outcomes.WhenTrue, span)), Flow.Along(fork.False, () => Narrow(receiver, outcomes.WhenFalse, span)))
            : fork;
    }

    private Decision? Current(Variable result) =>
        Flow.Context[result]?.Decides is { } decision && Flow.Context[decision.Receiver]?.DecidedBy == result ? decision : null;

    private void Narrow(Variable receiver, ClassSymbol decided, Span span)
    {
        if (Flow.TypeOf(receiver) is ObjectType known && known.Class != decided && decided.IsSubclassOf(known.Class))
        {
            Flow.Emit(new Refine(span, receiver, known, known.WithClass(decided)));
            Flow.Retype(receiver, known.WithClass(decided), new Cause(CauseKind.Tested, span));
        }
    }
}
