using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>What runs for the receivers in the family of <paramref name="Class"/>, unless a target further down takes them.</summary>
/// <param name="Entry">The method itself, or the adapter that leads to it.</param>
internal sealed record CallTarget(ClassSymbol? Class, MethodSymbol Entry);

/// <summary>Finds the methods that a call can run.</summary>
internal sealed class CallTargets(GftilProgram program, OutsideView outside)
{
    private readonly Dictionary<(MethodSymbol, ClassSymbol?), IReadOnlyList<CallTarget>> _targets = [];
    private readonly Dictionary<MethodSymbol, MethodSymbol> _adapted = [];
    private readonly HashSet<IReadOnlyList<CallTarget>> _withAdapters = [];
    private readonly Adapters _adapters = new();
    private ILookup<string, MethodSymbol>? _fixedMethods;

    /// <summary>The adapters that have been asked for so far.</summary>
    public List<Function> UsedAdapters { get; } = [];

    /// <summary>The targets of a call, parents first. Calls of one method on one class get the same list.</summary>
    public IReadOnlyList<CallTarget> Of(Call call)
    {
        if (!_targets.TryGetValue((call.Method, call.DispatchClass), out IReadOnlyList<CallTarget>? targets))
        {
            _targets[(call.Method, call.DispatchClass)] = targets = Find(call.Method, call.DispatchClass);
            if (targets.Any(target => _adapted.ContainsKey(target.Entry)))
            {
                _withAdapters.Add(targets);
            }
        }

        return targets;
    }

    /// <summary>Adds the adapters that a call runs through to <see cref="UsedAdapters"/>, so that they are analysed too.</summary>
    public void BuildAdapters(Call call) => Of(call);

    public bool HasAdapter(IReadOnlyList<CallTarget> targets) => _withAdapters.Contains(targets);

    public MethodSymbol FromDyn(MethodSymbol method) => Use(_adapters.FromDyn(method), method);

    /// <summary>The method that an adapter leads to; null for any other function.</summary>
    public MethodSymbol? AdaptedBy(MethodSymbol adapter) => _adapted.GetValueOrDefault(adapter);

    private List<CallTarget> Find(MethodSymbol method, ClassSymbol? receiver)
    {
        if (receiver is null)
        {
            return [new CallTarget(method.Owner, method)];
        }

        if (outside.CanOverrideIn(receiver))
        {
            return [];
        }

        if (receiver.Kind == ClassKind.Interface || method.Owner?.Kind == ClassKind.Interface)
        {
            _fixedMethods ??= program.Classes.Where(@class => @class.Kind == ClassKind.Fixed).SelectMany(@class => @class.OwnMethods).ToLookup(own => own.Name);
            return [.. _fixedMethods[method.Name].Where(own => !own.IsAbstract).Select(own => new CallTarget(own.Owner, own))];
        }

        List<CallTarget> targets = [];
        MethodSymbol top = method.Overrides.Count == 0 ? method : receiver.FindMethod(method.Name) ?? method;
        Queue<MethodSymbol> pending = new([top]);
        while (pending.TryDequeue(out MethodSymbol? running))
        {
            if (!running.IsAbstract)
            {
                MethodSymbol entry = _adapters.ForOverride(method, running) is { } adapter ? Use(adapter, running) : running;
                targets.Add(new CallTarget(running == top ? receiver : running.Owner, entry));
            }

            foreach (MethodSymbol lower in running.Overrides.Where(lower => lower.Owner?.IsSubclassOf(receiver) == true))
            {
                pending.Enqueue(lower);
            }
        }

        return targets;
    }

    private MethodSymbol Use(Function adapter, MethodSymbol running)
    {
        if (_adapted.TryAdd(adapter.Symbol, running))
        {
            UsedAdapters.Add(program.Functions is [var first, ..] && HolderNotes.HasNotes(first) ? HolderNotes.Insert(adapter, program.Rules) : adapter);
        }

        return adapter.Symbol;
    }
}
