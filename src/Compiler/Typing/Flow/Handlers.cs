using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>Works out what is known where an exception arrives.</summary>
internal sealed class Handlers(FlowTyper body)
{
    private Flow Flow => body.Flow;

    /// <summary>Enters a guarded scope, and gives the path on which an exception arrives.</summary>
    /// <param name="changeable">The variables that the guarded code may change; nothing is known of them in the handler.</param>
    /// <param name="onExit">What every other way out runs.</param>
    public (Path Thrown, Variable Exception) Guard(Span span, IEnumerable<Variable> changeable, Action onExit)
    {
        body.Program.ObservesUnwinding = true;
        Cause cause = new(CauseKind.DemotedByHandler, span);
        VariableMap<Binding> context = Flow.AffordsExit(1, span) ? Flow.Demoted(Flow.Context, cause) : default;
        foreach (Variable variable in changeable.Where(variable => context[variable]?.Type is not ErrorType))
        {
            context = context.Remove(variable);
        }

        Dictionary<Variable, GftType> kept = context.Entries()
            .Where(entry => !entry.Variable.IsUnrestricted && entry.Value.Type is not DynType)
            .ToDictionary(entry => entry.Variable, entry => entry.Value.Type);
        Flow.AffordsExit(kept.Count, span);

        Path thrown = Flow.Detached(Flow.Reach) with { Context = context };
        Variable exception = Flow.NewVariable(null, body.Program.References.Exception, span);
        Handler handler = new(thrown.Block, exception, kept, [.. Flow.Scope.Loans.Select(loan => loan.Borrower)]);
        Flow.OnExit(_ => onExit());
        Flow.EnterGuarded(handler, span);
        return (thrown, exception);
    }
}
