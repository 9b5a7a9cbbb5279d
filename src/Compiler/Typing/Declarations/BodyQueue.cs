using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>Code that is still to be typed: a block, or an expression whose value is returned.</summary>
internal sealed record BodySource(MethodSymbol Symbol, NameScope Scope, SyntaxNode Body)
{
    /// <summary>Stands in for the usual translation where the code is no ordinary body.</summary>
    public Func<Translation>? Translator { get; init; }
}

/// <summary>
/// Decides which bodies are translated. The program's own code always is. Generic and standard code is translated when something
/// could call it; so a generic method that does not suit some type argument is an error only where it is called with that argument.
/// </summary>
internal sealed class BodyQueue(ProgramTyper program)
{
    private readonly Dictionary<MethodSymbol, BodySource> _sources = [];
    private readonly Dictionary<string, List<MethodSymbol>> _onDemandByName = [];
    private readonly HashSet<string> _dynamicNames = [];
    private readonly HashSet<MethodSymbol> _demanded = [];
    private readonly Queue<BodySource> _pending = [];
    private readonly List<(MethodSymbol Symbol, Translation Result)> _translated = [];
    private readonly List<(MethodSymbol? Caller, MethodSymbol Callee, Span Site)> _onDemandCalls = [];
    private readonly Dictionary<MethodSymbol, Diagnostic> _failures = [];

    /// <summary>What has been translated so far, in order, with or without errors.</summary>
    public IReadOnlyList<(MethodSymbol Symbol, Translation Result)> Translated => _translated;

    public bool HasFailed(MethodSymbol method) => _failures.ContainsKey(method);

    public void Register(BodySource source)
    {
        MethodSymbol method = source.Symbol;
        _sources[method] = source;

        // Another assembly can call any method of a class, directly or through Dyn.
        bool isReachable = _dynamicNames.Contains(method.Name) || (program.Placement.IsLinked && program.Members.TemplateOf(method) is { IsGeneric: false });
        if (!source.Scope.IsOnDemand || (method.Owner is not null && isReachable))
        {
            Demand(method);
        }
        else if (method.Owner is not null && !_onDemandByName.TryAdd(method.Name, [method]))
        {
            _onDemandByName[method.Name].Add(method);
        }
    }

    public BodySource? SourceOf(MethodSymbol method) => _sources.GetValueOrDefault(method);

    /// <summary>Dispatch can reach these methods without any call naming them.</summary>
    public void DemandOverrides(ClassInstance instance)
    {
        ClassSymbol @class = instance.Symbol;
        IEnumerable<MethodSymbol> dispatched = @class.Interfaces.Count > 0
            ? Enumerable.Range(0, @class.Depth + 1).SelectMany(depth => @class.Ancestor(depth).OwnMethods).Where(m => Implements(@class, m))
            : [];
        IEnumerable<MethodSymbol?> overriding = @class.OwnMethods.Where(m => m.Overridden is not null).SelectMany(m => new[] { m, m.Overridden });
        foreach (MethodSymbol method in dispatched.Concat(overriding.OfType<MethodSymbol>()))
        {
            NoteCall(null, method, instance.FirstUse);
        }
    }

    /// <param name="home">The library whose assembly has the code; null for the one being compiled.</param>
    public void AddTranslated(MethodSymbol method, Translation translation, string? home)
    {
        program.Placement.Settle(translation, home);
        _translated.Add((method, translation));
    }

    /// <summary>Translates each body that is demanded, and so each that those call.</summary>
    public void TranslateAll(Func<BodySource, Translation> translate)
    {
        TranslatePending(translate);

        // Inferring a library's outcomes can instantiate generics, whose methods are then demanded. An editor needs neither.
        if (program.Placement.ExportsOf(null) is { } own && program.Observer is null && !program.Diagnostics.HasErrors)
        {
            program.Placement.Outcomes.List(own);
            TranslatePending(translate);
        }
    }

    /// <summary>Reports each call from the program's own code that leads to a body with an error.</summary>
    public void ReportFailures()
    {
        ILookup<MethodSymbol, (MethodSymbol? Caller, MethodSymbol Callee, Span Site)> callers = _onDemandCalls.ToLookup(call => call.Callee);
        HashSet<Span> reported = [.. program.Diagnostics.Items.Where(item => item.Severity == Severity.Error).Select(item => item.Span)];
        Queue<MethodSymbol> failed = new(_failures.Keys);
        while (failed.TryDequeue(out MethodSymbol? method))
        {
            Diagnostic cause = _failures[method];
            foreach ((MethodSymbol? caller, _, Span site) in callers[method])
            {
                if (caller is not null && _failures.TryAdd(caller, cause))
                {
                    failed.Enqueue(caller);
                }
                else if (caller is null && !reported.Contains(cause.Span) && cause.Code != Code.PastLimit)
                {
                    string message = $"`{method.QualifiedName}` cannot be used with these type arguments";
                    IReadOnlyList<string> help = cause.Code == Code.NotEnoughPermission ? ["it would copy a `full` permission; look at the object, lend it or take it out instead"] : cause.Help;
                    program.Diagnostics.Report(new Diagnostic(cause.Code, site, message) { Labels = cause.Labels, Help = help }.WithLabel(cause.Span, cause.Message));
                }
            }
        }
    }

    /// <summary>The bodies that the first release would have left out, because it refuses them or one that they call.</summary>
    public HashSet<MethodSymbol> BeyondFirstRelease()
    {
        HashSet<MethodSymbol> refused = [.. _translated.Where(each => each.Result.PlainError is not null).Select(each => each.Symbol)];
        ILookup<MethodSymbol, MethodSymbol?> callers = _onDemandCalls.ToLookup(call => call.Callee, call => call.Caller);
        Queue<MethodSymbol> pending = new(refused);
        while (pending.TryDequeue(out MethodSymbol? method))
        {
            callers[method].OfType<MethodSymbol>().Where(refused.Add).ToList().ForEach(pending.Enqueue);
        }

        return refused;
    }

    /// <summary>Drops from their classes the methods that have no translation, and gives what was translated.</summary>
    public List<Translation> Finish()
    {
        List<(MethodSymbol Symbol, Translation Result)> sound = _translated.FindAll(entry => !_failures.ContainsKey(entry.Symbol));
        HashSet<MethodSymbol> kept = [.. sound.Select(entry => entry.Symbol)];
        foreach (MethodSymbol method in _sources.Keys.Where(method => !kept.Contains(method)))
        {
            method.Owner?.Remove(method);
        }

        foreach ((_, Translation result) in _translated.Where(entry => _failures.ContainsKey(entry.Symbol)))
        {
            result.Withdraw();
        }

        return [.. sound.Select(entry => entry.Result)];
    }

    private static bool Implements(ClassSymbol @class, MethodSymbol method) =>
        @class.AllInterfaces.Any(type => type is not FixedType { Class: var other } || other.FindMethod(method.Name) is not null);

    private void TranslatePending(Func<BodySource, Translation> translate)
    {
        while (_pending.TryDequeue(out BodySource? queued))
        {
            BodySource source = program.Placement.Place(queued);
            Translation result = program.Placement.Within(source.Scope, () => Translate(source, translate));
            AddTranslated(source.Symbol, result, source.Scope.Home);
            DemandCallees(source, result);
        }
    }

    private Translation Translate(BodySource source, Func<BodySource, Translation> translate)
    {
        if (!source.Scope.IsOnDemand)
        {
            return source.Translator?.Invoke() ?? translate(source);
        }

        DiagnosticBag own = new();
        Translation result = program.Reporting(own, () => translate(source));

        // The first release left out of its libraries each method that it refused.
        Diagnostic? omission = program.Placement.IsFirstFormat(source.Scope.Home) ? result.PlainError : null;
        if ((own.Items.FirstOrDefault(item => item.Severity == Severity.Error) ?? omission) is { } error)
        {
            _failures[source.Symbol] = error;
        }
        else if (source.Scope.File.Origin == FileOrigin.Program)
        {
            own.Items.ToList().ForEach(warning => program.Diagnostics.Report(warning, warning.Message));
        }

        return result;
    }

    private void DemandCallees(BodySource source, Translation result)
    {
        MethodSymbol? caller = source.Scope.IsOnDemand ? source.Symbol : null;
        foreach (Block block in result.Functions.SelectMany(function => function.Blocks))
        {
            foreach (Instruction step in block.Instructions)
            {
                if (step is Call call)
                {
                    NoteCall(caller, call.Method, call.Span);
                }
                else if (step is DynamicCall dynamic)
                {
                    DemandAllNamed(dynamic.Name);
                }
                else if (step is Duplicate)
                {
                    DemandAllNamed(Duplicate.FinisherName);
                }
            }
        }
    }

    private void DemandAllNamed(string name)
    {
        if (_dynamicNames.Add(name))
        {
            _onDemandByName.GetValueOrDefault(name)?.ForEach(Demand);
        }
    }

    private void NoteCall(MethodSymbol? caller, MethodSymbol callee, Span site)
    {
        if (SourceOf(callee) is { Scope.IsOnDemand: true })
        {
            _onDemandCalls.Add((caller, callee, site));
            Demand(callee);
        }
    }

    public void Demand(MethodSymbol method)
    {
        if (_demanded.Add(method))
        {
            _pending.Enqueue(_sources[method]);
        }
    }
}
