using System.Collections.Immutable;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>
/// Works out what is known where an exception arrives. Unwinding releases each variable that the guarded code may change.
/// By the plain rules it is then <c>Dyn</c>; by the precise ones it is recovered at the join of its types at the steps that can throw.
/// </summary>
internal sealed class Handlers(FlowTyper body)
{
    private Flow Flow => body.Flow;

    /// <summary>Enters a guarded scope.</summary>
    /// <param name="changeable">The variables that the guarded code may change.</param>
    /// <param name="onExit">What every other way out runs.</param>
    /// <param name="usesVariables">False for a handler that only cleans up and throws again.</param>
    public Guard Enter(Span span, IEnumerable<Variable> changeable, Action<Span> onExit, bool usesVariables = true)
    {
        body.Program.ObservesUnwinding = true;
        body.MovedFields.Settle(span);
        Path entry = Flow.Path;
        List<Variable> changed = [.. changeable.Distinct().Where(variable => Flow.TypeOf(variable) is not ErrorType)];
        bool recovers = body.IsPrecise && (usesVariables || Flow.Scope.Watcher is not null);

        // A field that a statement around this one has borrowed is still out in the handler, whether it fits or not.
        ImmutableList<MovedField> borrowed = recovers ? Flow.Moved.FindAll(moved => body.Loans.IsBorrower(moved.Holder)) : [];
        changed.AddRange(borrowed.Select(moved => moved.Holder));

        Flow.Resume(Flow.Detached(Flow.Reach) with { Context = Unchanged(span, changed), Moved = borrowed });
        changed.ForEach(body.Decisions.Forget);
        Path start = Flow.Path;
        Dictionary<Variable, GftType> kept = start.Context.Entries()
            .Where(each => !each.Variable.IsUnrestricted && each.Value.Type is not DynType)
            .ToDictionary(each => each.Variable, each => each.Value.Type);
        Flow.AffordsExit(kept.Count, span);

        Flow.Resume(entry);
        Variable exception = Flow.NewVariable(null, body.Program.References.Exception, span);
        Handler handler = new(start.Block, exception, kept, [.. Flow.Scope.Loans.Select(loan => loan.Borrower)])
        {
            IsPrecise = body.IsPrecise,
        };
        Guard guard = new(span, entry, start, handler, recovers ? changed.FindAll(variable => !variable.IsUnrestricted) : [])
        {
            Recovers = recovers,
        };
        Flow.OnExit(onExit);
        Flow.EnterGuarded(handler, recovers ? guard : null, span);
        if (usesVariables)
        {
            Flow.ShieldVariables();
        }

        return guard;
    }

    /// <summary>Goes on where an exception from the guarded code arrives. That is impossible if no step of it can throw.</summary>
    public void Arrive(Guard guard)
    {
        List<Guard.Arrival> arrivals = guard.Arrivals;
        bool hasNothingToRecover = guard.Watched.Count == 0 && guard.Entry.Moved.IsEmpty;
        if (!guard.Recovers || (arrivals.Count == 0 && hasNothingToRecover))
        {
            Flow.Resume(guard.Start);
            return;
        }

        // Unless some step leads there, the usual handler sees only what no program can count on, such as a lack of memory.
        guard.Start.Block.Terminator = new Throw(guard.Span, guard.Exception, IsRethrow: true);
        if (arrivals.Count == 0)
        {
            Flow.Resume(guard.Entry);
            Flow.Resume(Flow.Detached(Reach.Impossible));
            return;
        }

        body.Joins.Meet(guard.Outside, guard.Span, [.. arrivals.Select(arrival => Recover(guard, arrival))]);
    }

    /// <summary>A variable that has become <c>Dyn</c> unseen can be shown, compared and tested, but must be asserted before any other use.</summary>
    public void RefuseLostOperands(Instruction step)
    {
        if (!Flow.HasLostVariables || step is Print or Concat or Binary { Operator: BinaryOperator.Equal or BinaryOperator.NotEqual } or Gftil.Recover)
        {
            return;
        }

        foreach (Variable variable in step.Operands)
        {
            if (Flow.Context[variable] is { LostBy: { } cause })
            {
                body.Mismatches.ReportLost(variable, cause, step.Span);
                Flow.Bind(variable, null);
            }
        }
    }

    /// <summary>An <c>assert</c> is about to win the variable back.</summary>
    public void AllowUse(Variable variable)
    {
        if (Flow.Context[variable] is { LostBy: not null })
        {
            Flow.Bind(variable, null);
        }
    }

    /// <summary>Emits steps that only show the variable, and so need no <c>assert</c> even if it is lost.</summary>
    public T Showing<T>(Variable variable, Func<T> show)
    {
        Binding? before = Flow.Context[variable];
        AllowUse(variable);
        T shown = show();
        if (before?.LostBy is not null)
        {
            Flow.Bind(variable, before);
        }

        return shown;
    }

    private VariableMap<Binding> Unchanged(Span span, List<Variable> changed)
    {
        VariableMap<Binding> context = Flow.AffordsExit(1, span) ? Flow.Demoted(Flow.Context, new Cause(CauseKind.DemotedByHandler, span)) : default;
        return changed.Concat(Flow.Moved.Select(moved => moved.Holder)).Aggregate(context, (rest, variable) => rest.Remove(variable));
    }

    private Path Recover(Guard guard, Guard.Arrival arrival)
    {
        Flow.Resume(guard.Start with { Block = arrival.Handler.Entry, Moved = guard.Start.Moved.AddRange(arrival.FieldsOut) });
        foreach (Variable variable in guard.Watched.Concat(arrival.FieldsOut.Select(moved => moved.Holder)))
        {
            Binding? binding = arrival.Variables[variable];
            bool wasDyn = guard.Entry.Context[variable] is null or { Type: DynType, LostBy: null } && !variable.HoldsMovedField;
            if (binding is { Type: not (DynType or ErrorType) })
            {
                GftType lowest = binding.Type.NarrowedTo(binding.States);
                Flow.Emit(new Recover(guard.Span, variable, lowest));
                Flow.Bind(variable, binding with { Type = lowest });
            }
            else if (!wasDyn || binding?.Type is ErrorType)
            {
                Flow.Bind(variable, binding);
            }
        }

        return Flow.Path;
    }
}
