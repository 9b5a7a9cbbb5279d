using System.Diagnostics.CodeAnalysis;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Libraries;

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

    // Methods of libraries that list more than has been inferred: so far, and for good.
    private readonly HashSet<MethodSymbol> _doubted = [];
    private readonly HashSet<MethodSymbol> _unlisted = [];

    // Each trial has its own, because summaries grow from one to the next.
    private Dictionary<(MethodSymbol, IReadOnlyList<RunningMethod>, FileScope, string?), MethodSummary> _joined = [];
    private MethodSymbol? _current;

    /// <summary>Types a body on trial. It is set from outside, because declarations know nothing of how that is done.</summary>
    public Func<BodySource, MethodSummary>? Summarize { get; set; }

    private LinkedOutcomes Linked => program.Placement.Outcomes;

    /// <param name="states">The states that the receiver may be in, if they are known.</param>
    public MethodSummary Of(Call call, StateSet? states, NameScope caller)
    {
        if (program.Dispatch.Running(call.Method, call.DispatchClass, states) is not { } running)
        {
            return MethodSummary.Unknown(call.Method.Signature);
        }

        if (running.Count == 1)
        {
            return Join(call.Method, running, caller);
        }

        // A long run of calls must not join a thousand overrides for each.
        var key = (call.Method, running, caller.File, caller.Home);
        if (!_joined.TryGetValue(key, out MethodSummary? summary))
        {
            summary = Join(call.Method, running, caller);
            _joined[key] = summary;
        }

        return summary;
    }

    /// <summary>The summary of one body, for a caller in its own assembly.</summary>
    public MethodSummary Of(MethodSymbol method)
    {
        Ask(method);
        Solve();
        return _summaries[method];
    }

    /// <summary>The methods whose summaries <see cref="Of(Call, StateSet?, NameScope)"/> joins.</summary>
    public List<MethodSymbol> Behind(Call call, StateSet? states)
    {
        IReadOnlyList<RunningMethod> running = program.Dispatch.Running(call.Method, call.DispatchClass, states) ?? [];
        bool isChecked = running.Any(target => IsCheckedAgainst(call.Method.Signature, target.Method.Signature));
        return isChecked ? [] : [.. running.Select(target => target.Method)];
    }

    /// <summary>Notes that the summary being inferred is worked out from what these methods leave when they throw.</summary>
    public void NotePremises(List<MethodSymbol> callees)
    {
        if (_current is { } method)
        {
            callees.ForEach(callee => Linked.NotePremise(method, callee));
        }
    }

    /// <summary>New declarations can add overrides.</summary>
    public void Forget()
    {
        _summaries.Clear();
        _callers.Clear();
        _joined.Clear();
    }

    // The adapter between such signatures has checks of its own, which can fail before or after the override runs.
    private static bool IsCheckedAgainst(Signature declared, Signature running)
    {
        static bool IsCheck(GftType from, GftType to) => from is DynType && to is not DynType;

        return IsCheck(running.Result, declared.Result) || declared.Parameters.Zip(running.Parameters).Any(pair =>
            IsCheck(pair.First.Incoming, pair.Second.Incoming) || IsCheck(pair.Second.Outgoing, pair.First.Outgoing));
    }

    private MethodSummary Join(MethodSymbol called, IReadOnlyList<RunningMethod> running, NameScope caller)
    {
        Signature signature = called.Signature;
        if (running.Any(target => IsCheckedAgainst(signature, target.Method.Signature)))
        {
            return MethodSummary.Unknown(signature);
        }

        List<MethodSymbol> methods = [.. running.Select(target => target.Method)];
        if (program.Mistake == PlantedMistake.OverrideIgnored)
        {
            methods = [called];
        }

        methods.ForEach(Ask);
        if (_current is null)
        {
            Solve();
        }

        MethodSummary joined = methods.Aggregate(MethodSummary.Least(signature), (found, method) => found.Join(Known(method, caller)));
        return running.Any(target => target.Method != called && target.Method.Signature.Parameters.Any(each => each.Thrown is not null))
            ? joined.SeenThrough(signature with { Parameters = [.. signature.Parameters.Select(each => each with { Thrown = null })] })
            : joined.SeenThrough(signature);
    }

    private MethodSummary Known(MethodSymbol method, NameScope caller)
    {
        MethodSummary summary = Linked.IsForeign(method, caller.Home) ? Foreign(method) : _summaries[method].SeenThrough(method.Signature);
        bool isInAnotherLibrary = program.Bodies.SourceOf(method)?.Scope.File.Library is { } library && library != caller.File.Library;
        return isInAnotherLibrary ? summary with { IsStable = false } : summary;
    }

    private MethodSummary Foreign(MethodSymbol method)
    {
        MethodSummary inferred = _summaries[method];
        if (Linked.Usable(method, inferred) is { } usable)
        {
            return usable;
        }

        // A summary that is still growing may yet come to what the library lists.
        if (_current is not null && !_unlisted.Contains(method))
        {
            _doubted.Add(method);
            return inferred.SeenThrough(method.Signature);
        }

        return MethodSummary.Unknown(method.Signature) with { Unfinished = inferred.Unfinished };
    }

    // Once nothing grows, the callers of what is still in doubt are typed again, and assume nothing of it.
    private bool SettleDoubts([NotNullWhen(true)] out MethodSymbol? next)
    {
        foreach (MethodSymbol method in _doubted.Where(method => Linked.Usable(method, _summaries[method]) is null))
        {
            _unlisted.Add(method);
            _callers[method].ToList().ForEach(Schedule);
        }

        _doubted.Clear();
        return _pending.TryPop(out next);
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
        var settled = _joined;
        Queue<MethodSymbol> stale = [];
        HashSet<MethodSymbol> isStale = [];

        // A caller waits until every callee that it has named has had a turn, or it would be typed once for each.
        while (_pending.TryPop(out _current) || stale.TryDequeue(out _current) || SettleDoubts(out _current))
        {
            _isPending.Remove(_current);
            isStale.Remove(_current);
            _joined = [];
            MethodSummary known = _summaries[_current];
            MethodSummary joined = known.Join(Infer(_current));
            if (!known.Covers(joined))
            {
                _summaries[_current] = joined;
                _callers[_current].Where(isStale.Add).ToList().ForEach(stale.Enqueue);
            }
        }

        (program.Observer, program.Place, _joined) = (observer, place, settled);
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
