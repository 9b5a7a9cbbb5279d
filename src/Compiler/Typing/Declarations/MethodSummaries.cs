using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>
/// Infers what calls leave, when a body asks. Each callee is typed on trial with what is known so far of its own callees,
/// and again whenever that grows, so recursion ends at the least summaries that every body bears out.
/// </summary>
internal sealed class MethodSummaries(ProgramTyper program)
{
    private readonly Dictionary<MethodSymbol, MethodSummary> _summaries = [];
    private readonly Dictionary<MethodSymbol, HashSet<MethodSymbol>> _callers = [];
    private readonly Stack<MethodSymbol> _pending = [];
    private readonly HashSet<MethodSymbol> _isPending = [];
    private MethodSymbol? _current;

    /// <summary>Types a body on trial. It is set from outside, because declarations know nothing of how that is done.</summary>
    public Func<BodySource, MethodSummary>? Summarize { get; set; }

    /// <param name="states">The states that the receiver may be in, if they are known.</param>
    public MethodSummary Of(Call call, StateSet? states, NameScope caller)
    {
        Signature signature = call.Method.Signature;
        if (program.Dispatch.Running(call.Method, call.DispatchClass, states) is not { } running
            || running.Any(target => IsCheckedAgainst(signature, target.Method.Signature)))
        {
            return MethodSummary.Unknown(signature);
        }

        List<MethodSymbol> methods = [.. running.Select(target => target.Method)];
        methods.ForEach(Ask);
        if (_current is null)
        {
            Solve();
        }

        MethodSummary joined = methods.Aggregate(MethodSummary.Least(signature), (found, method) => found.Join(Known(method, caller)));
        return running.Any(target => target.Method != call.Method && target.Method.Signature.Parameters.Any(each => each.Thrown is not null))
            ? joined.SeenThrough(signature with { Parameters = [.. signature.Parameters.Select(each => each with { Thrown = null })] })
            : joined.SeenThrough(signature);
    }

    /// <summary>New declarations can add overrides.</summary>
    public void Forget()
    {
        _summaries.Clear();
        _callers.Clear();
    }

    // The adapter between such signatures has checks of its own, which can fail before or after the override runs.
    private static bool IsCheckedAgainst(Signature declared, Signature running)
    {
        static bool IsCheck(GftType from, GftType to) => from is DynType && to is not DynType;

        return IsCheck(running.Result, declared.Result) || declared.Parameters.Zip(running.Parameters).Any(pair =>
            IsCheck(pair.First.Incoming, pair.Second.Incoming) || IsCheck(pair.Second.Outgoing, pair.First.Outgoing));
    }

    private MethodSummary Known(MethodSymbol method, NameScope caller)
    {
        MethodSummary summary = _summaries[method].SeenThrough(method.Signature);
        bool isInAnotherLibrary = program.Bodies.SourceOf(method)?.Scope.File.Library is { } library && library != caller.File.Library;
        return isInAnotherLibrary ? summary with { IsStable = false } : summary;
    }

    private void Ask(MethodSymbol method)
    {
        if (_summaries.TryAdd(method, MethodSummary.Least(method.Signature)))
        {
            _callers[method] = [];
            Schedule(method);
        }

        if (_current is not null)
        {
            _callers[method].Add(_current);
        }
    }

    private void Schedule(MethodSymbol method)
    {
        if (_isPending.Add(method))
        {
            _pending.Push(method);
        }
    }

    private void Solve()
    {
        (IDeclarationObserver? observer, Span place) = (program.Observer, program.Place);
        program.Observer = null;
        Queue<MethodSymbol> stale = [];
        HashSet<MethodSymbol> isStale = [];

        // A caller waits until every callee that it has named has had a turn, or it would be typed once for each.
        while (_pending.TryPop(out _current) || stale.TryDequeue(out _current))
        {
            _isPending.Remove(_current);
            isStale.Remove(_current);
            MethodSummary known = _summaries[_current];
            MethodSummary joined = known.Join(Infer(_current));
            if (!known.Covers(joined))
            {
                _summaries[_current] = joined;
                _callers[_current].Where(isStale.Add).ToList().ForEach(stale.Enqueue);
            }
        }

        (program.Observer, program.Place) = (observer, place);
    }

    private MethodSummary Infer(MethodSymbol method)
    {
        if (program.Bodies.SourceOf(method) is not { Translator: null } queued || Summarize is null)
        {
            return MethodSummary.Unknown(method.Signature);
        }

        BodySource source = program.Placement.Place(queued);
        DiagnosticBag errors = new();
        MethodSummary summary = program.Placement.Within(source.Scope, () => program.Tentatively(errors, () => Summarize(source)));
        return errors.HasErrors ? MethodSummary.Unknown(method.Signature) : summary;
    }
}
