using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>What one call does beyond its signature, as the methods that can run for the receiver's states show it.</summary>
internal sealed class CallFacts(BodyTyper body, Call call)
{
    // Taken before the call, which changes the receiver.
    private readonly StateSet? _receiver = call.DispatchClass is null ? null : body.Narrowing.StatesOf(call.Arguments[0]);

    private MethodSummary Summary => field ??= body.Program.Summaries.Of(call, _receiver, body.Names);

    private IReadOnlyList<RunningMethod> Running =>
        field ??= body.Program.Dispatch.Running(call.Method, call.DispatchClass, _receiver) ?? [new RunningMethod(call.Method, _receiver)];

    /// <summary>Whether the method is not <c>stable</c>, but is inferred to be. That is asked only where it would matter.</summary>
    public bool IsInferredStable()
    {
        if (!body.IsPrecise || call.Method.IsStable)
        {
            return false;
        }

        bool isBeingInferred = body.Summary is { MayBeStable: true } && !body.Work.MayChangeStates;
        bool matters = call.Method.Signature.Receiver is { IsPure: true } && (body.IsStable || body.Flow.Context.MarkedEntries().Count > 0);
        return (isBeingInferred || matters) && body.Program.Summaries.Of(call, states: null, body.Names).IsStable;
    }

    /// <summary>Narrows an argument that the call has given its outgoing type.</summary>
    public void Apply(int index, Variable argument)
    {
        if (!body.IsPrecise)
        {
            return;
        }

        if (index == 0 && _receiver is not null)
        {
            body.Narrowing.Learn(argument, Union(target => StatesAfter(target, result: null)));
        }

        if (body.Unfinished.StatesOf(argument) is { IsEmpty: false } owed && Summary.Unfinished[index] is { } left)
        {
            body.Unfinished.SetStates(argument, owed.Intersect(left));
        }
    }

    /// <summary>What the result says of the receiver; null if the method has no outcomes.</summary>
    public Implication? Implication()
    {
        if (call.Method.Signature.Outcomes is not { } outcomes)
        {
            return null;
        }

        return body.IsPrecise
            ? new Implication(Union(target => StatesAfter(target, true)), Union(target => StatesAfter(target, false))) { Classes = outcomes }
            : new Implication(null, null) { Classes = outcomes };
    }

    private static StateSet? StatesAfter(RunningMethod target, bool? result) => (target.Method.Signature, result) switch
    {
        ({ Outcomes: { } outcomes }, { } known) => outcomes.TypeWhen(known, default).PossibleStates,
        ({ Outcomes: not null }, _) => StateSet.Either(StatesAfter(target, true), StatesAfter(target, false)),
        ({ Receiver.KeepsClass: true }, _) => target.States,
        var (signature, _) => signature.Receiver?.Outgoing.ObjectPart?.PossibleStates,
    };

    private StateSet? Union(Func<RunningMethod, StateSet?> states) => Running.Count == 0 ? null : Running.Select(states).Aggregate(StateSet.Either);
}
