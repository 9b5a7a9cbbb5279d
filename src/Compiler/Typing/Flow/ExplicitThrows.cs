using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>
/// Follows each explicit <c>throw</c> outwards through handlers, to find the unfinished objects that it drops
/// (GFT3002).
/// </summary>
internal sealed class ExplicitThrows(FlowTyper body, Func<Variable, bool> isReturned)
{
    // By the variable in which a handler receives its exception.
    private readonly Dictionary<Variable, List<Raised>> _arriving = [];

    private Flow Flow => body.Flow;

    /// <param name="isExact">The exception is of just that type, and of none below it.</param>
    public void Raise(Span span, GftType type, bool isExact)
    {
        List<Variable> owing =
            [.. Flow.Context.Entries().Where(each => !each.Value.Unfinished.IsEmpty).Select(each => each.Variable)];
        Unwind(new Raised(span, type, isExact, owing), through: null);
    }

    /// <summary>A <c>catch</c> ends the way of each exception that it might take.</summary>
    public void Catch(Variable exception, GftType caught) => _arriving.GetValueOrDefault(exception)?.RemoveAll(raised =>
        raised.Type.IsSubtypeOf(caught) || (!raised.IsExact && caught.IsSubtypeOf(raised.Type)));

    /// <summary>A handler has run, or has not matched, and lets its exception go on.</summary>
    public void PassOn(Variable exception, Span handler)
    {
        if (_arriving.Remove(exception, out List<Raised>? arrived))
        {
            arrived.ForEach(raised => Unwind(raised, handler));
        }
    }

    private void Unwind(Raised raised, Span? through)
    {
        List<Variable> shielded = [];
        foreach (Variable variable in raised.Owing.Where(variable => !body.Unfinished.StatesOf(variable).IsEmpty))
        {
            if (variable.Id < Flow.Scope.FirstUnwound)
            {
                shielded.Add(variable);
            }
            else if (!ComesBack(variable))
            {
                body.Unfinished.CheckThrown(variable, raised.Span, through);
            }
        }

        if (shielded.Count > 0 && Flow.Reach == Reach.Live && Flow.Scope.Handler is { Exception: var exception })
        {
            _arriving.TryAdd(exception, []);
            _arriving[exception].Add(raised with { Owing = shielded });
        }
    }

    private bool ComesBack(Variable variable) =>
        isReturned(variable)
        || body.Loans.IsBorrower(variable)
        || Flow.Moved.Exists(moved => moved.Holder == variable)
        || Flow.Scope.Reunions.Exists(reunion => reunion.Held == variable);

    /// <param name="Owing">
    /// The variables that were unfinished at the <c>throw</c>, and that unwinding has not reached yet.
    /// </param>
    private sealed record Raised(Span Span, GftType Type, bool IsExact, List<Variable> Owing);
}
