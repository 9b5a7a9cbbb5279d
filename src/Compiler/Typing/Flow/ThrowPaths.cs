using System.Collections.Immutable;
using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>What holds once a step has thrown.</summary>
/// <param name="Unfit">The fields that are out and cannot be put back.</param>
internal sealed record ThrowPath(Cause Cause, VariableMap<Binding> Context, ImmutableList<MovedField> Unfit)
{
    /// <summary>
    /// The step is the <c>&lt;-</c> of a <c>full</c> object, which fails only if a caller has lent one of its fields. Such a path
    /// counts only where there is no other: it would cost every protocol its precision, and the handler's recovery still checks.
    /// </summary>
    public bool IsRemote { get; init; }
}

/// <summary>Is told of each step that can throw in some stretch of code.</summary>
internal interface IThrowWatcher
{
    /// <summary>The scope around that code.</summary>
    Scope Outside { get; }

    /// <summary>Whether it has been told enough that this path would add nothing.</summary>
    bool Covers(ThrowPath path);

    /// <summary>Gives the handler for the step, if that is not the usual one.</summary>
    Handler? Add(ThrowPath path);
}

/// <summary>Works out what each step leaves if it throws, and tells the watcher.</summary>
internal sealed class ThrowPaths(FlowTyper body)
{
    private Flow Flow => body.Flow;

    /// <summary>Gives the handler for a step that is about to be emitted, if that is not the usual one.</summary>
    public Handler? Follow(Instruction step)
    {
        // Those two fail only where an alias has interfered, and then the next handler's own recovery fails too.
        if (Flow.Scope.Watcher is not { } watcher || Flow.Reach != Reach.Live || step is Recover or Reclaim)
        {
            return null;
        }

        if (body.Program.Mistake == PlantedMistake.StepLeftOut && step is ClrCall)
        {
            return null;
        }

        Cause cause = new(CauseKind.Thrown, step.Span) { Callee = step is Call { Method: { Span.IsBuiltIn: false } callee } ? callee : null };
        VariableMap<Binding> context = Transfer.Demotes(step) ? Flow.Demoted(Flow.Context, cause with { Kind = CauseKind.DemotedByCall }) : Flow.Context;
        if (step is Update { From.Access: Access.Full })
        {
            return watcher.Add(Remote(Unwound(cause, context, watcher)));
        }

        if (step is not Call call)
        {
            return watcher.Add(Unwound(cause, context, watcher));
        }

        // Finding out whether a callee throws means typing it, which is worth it only if the answer matters.
        bool passesObjects = call.Method.Signature.Parameters.Any(IsWritable);
        if (!passesObjects && Unwound(cause, context, watcher) is var path && watcher.Covers(path))
        {
            return watcher.Add(path);
        }

        StateSet? states = call.DispatchClass is null ? null : body.Narrowing.StatesOf(call.Arguments[0]);
        MethodSummary summary = body.Program.Summaries.Of(call, states, body.Names);
        if (body.Program.Placement.Libraries.Count > 0)
        {
            NoteReliance(call, states, watcher, assumed => Unwound(cause, AfterCall(context, call, assumed, cause), watcher));
        }

        if (summary.Throws == Throwing.Never)
        {
            return null;
        }

        ThrowPath thrown = Unwound(cause, AfterCall(context, call, summary, cause), watcher);
        return watcher.Add(summary.Throws == Throwing.Remotely ? Remote(thrown) : thrown);
    }

    private static ThrowPath Remote(ThrowPath path) => path with { IsRemote = true, Unfit = [] };

    private static bool IsWritable(Parameter parameter) => parameter.Incoming.ObjectPart is { Permission.CanWrite: true };

    private static Binding? Reunited(Reunion reunion, Binding? own, Binding held, Cause cause)
    {
        if (own is null || own.Type is ErrorType || held.Type is ErrorType)
        {
            return held.Type is ErrorType ? held : own;
        }

        if (held.Type is DynType || own.Type.Merge(held.Type) is not { } merged)
        {
            return held.Type is DynType && held.LostBy is null ? own : Binding.Lost(held.LostBy ?? cause);
        }

        Binding whole = own.Merged(held, merged, cause);
        return reunion.Original is { } had && merged.ObjectPart?.Class.IsSubclassOf(had.Guarantee) == true
            ? whole.Retyped(merged.WithPermission(had), cause)
            : whole;
    }

    // A library may be rebuilt, so the link table must say what this code has assumed of it.
    private void NoteReliance(Call call, StateSet? states, IThrowWatcher watcher, Func<MethodSummary, ThrowPath> pathIf)
    {
        List<MethodSymbol> callees = body.Program.Summaries.Behind(call, states);
        if (body.Summary is not null)
        {
            body.Program.Summaries.NotePremises(callees);
            return;
        }

        if (body.Names.Home is not null)
        {
            return;
        }

        // The callee is free to start throwing, with nothing changed, if some other step brings the handler as much.
        MethodSummary harmless = MethodSummary.Harmless(call.Method.Signature);
        bool isAlone = callees is [var only] && only == call.Method;
        ThrowPath? path = isAlone && Flow.Moved.IsEmpty ? pathIf(harmless) : null;
        body.Work.OnKeep(() =>
        {
            MethodSummary? tolerated = path is not null && watcher.Covers(path) ? harmless : null;
            callees.ForEach(callee => body.Program.Placement.Outcomes.Rely(callee, tolerated));
        });
    }

    private VariableMap<Binding> AfterCall(VariableMap<Binding> context, Call call, MethodSummary summary, Cause cause)
    {
        foreach ((Variable argument, Parameter parameter, Remains remains) in call.Arguments.Zip(call.Method.Signature.Parameters, summary.Thrown))
        {
            if (context[argument] is not { Type.ObjectPart: not null } before || !(IsWritable(parameter) || parameter.Thrown is not null))
            {
                continue;
            }

            GftType left = before.Type is NullableType ? remains.Type.OrNull() : remains.Type.NonNull;
            Binding after = left.ObjectPart is not { } part ? Binding.Lost(cause)
                : remains.IsUnchanged || call.Method.IsStable ? Unchanged(before, part.Permission, cause)
                : before.Changed(left, cause, body.Program.Transients.Of(left)) with { Known = Knowledge.Of(remains.States), StateCause = cause };
            context = Flow.With(context, argument, after);
        }

        return call.IsStable ? context : Flow.Demoted(context, cause with { Kind = CauseKind.DemotedByCall });
    }

    private static Binding Unchanged(Binding before, Permission permission, Cause cause) =>
        before.Type.ObjectPart?.Class.IsSubclassOf(permission.Guarantee) == true
            ? before.Retyped(before.Type.WithPermission(permission), cause) with { Known = before.Known.WithoutFields }
            : Binding.Lost(cause);

    // Permissions that were split for a while come together again, and each field that fits goes back.
    private ThrowPath Unwound(Cause cause, VariableMap<Binding> context, IThrowWatcher watcher)
    {
        for (int i = Flow.Scope.Reunions.Count - 1; i >= watcher.Outside.Reunions.Count; i--)
        {
            Reunion reunion = Flow.Scope.Reunions[i];
            if (context[reunion.Held] is { } held)
            {
                context = Flow.With(context, reunion.Variable, Reunited(reunion, context[reunion.Variable], held, cause));
            }
        }

        ImmutableList<MovedField> unfit = [];
        foreach (MovedField moved in Flow.Moved.Reverse())
        {
            if (context[moved.Owner] is not { Type: ObjectType { Access: Access.Full } type } owner || !type.Class.IsSubclassOf(moved.Field.Owner))
            {
                body.MovedFields.RefuseOrphan(moved, watcher.Outside, cause.Span);
                continue;
            }

            if (!MovedFields.Fits(moved, context, unfit))
            {
                Variable? alias = watcher.Outside.Reunions.Exists(reunion => reunion.Held == moved.Alias) ? moved.Alias : null;
                unfit = unfit.Insert(0, moved with { LeftOutAt = moved.LeftOutAt ?? cause.Span, IsAwaited = false, Alias = alias });
            }
            else if (context[moved.Holder] is { Type: ObjectType } held)
            {
                Knowledge known = owner.Known.WithField(moved.Field, held.Known.Implying((_, _) => null));
                context = Flow.With(context, moved.Owner, owner with { Known = known });
            }
        }

        return new ThrowPath(cause, context, unfit);
    }
}
