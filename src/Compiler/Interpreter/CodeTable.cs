using System.Collections.Concurrent;
using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Interpreter;

/// <summary>Finds the code that a call runs. Delegates may bring other threads here, so it is safe for them.</summary>
internal sealed class CodeTable(Rules rules, bool debug)
{
    private readonly ConcurrentDictionary<MethodSymbol, Function> _bodies = [];
    private readonly ConcurrentDictionary<Function, Routine> _routines = new(ReferenceEqualityComparer.Instance);
    private readonly ConcurrentDictionary<(MethodSymbol Declared, ClassSymbol Class), Function> _dispatch = [];
    private readonly Adapters _adapters = new();

    public void Add(Function function) => _bodies[function.Symbol] = function;

    public Function BodyOf(MethodSymbol method) =>
        _bodies.GetValueOrDefault(method) ?? throw new AuditException($"{method.Span}: {method.QualifiedName} has no body");

    public Routine Prepare(Function function) =>
        _routines.TryGetValue(function, out Routine? routine)
            ? routine
            : _routines[function] = new Routine(debug ? HolderNotes.Insert(function, rules) : function, rules);

    /// <summary>What a call checked against <paramref name="declared"/> runs on an object of that class.</summary>
    // method(m, C)
    public Function Dispatch(MethodSymbol declared, ClassSymbol @class)
    {
        if (_dispatch.TryGetValue((declared, @class), out Function? function))
        {
            return function;
        }

        MethodSymbol running = @class.FindMethod(declared.Name) ?? throw new AuditException($"{@class} has no method {declared.Name}");
        lock (_adapters)
        {
            return _dispatch[(declared, @class)] = _adapters.ForOverride(declared, running) ?? BodyOf(running);
        }
    }

    public Function FromDyn(MethodSymbol method)
    {
        lock (_adapters)
        {
            return _adapters.FromDyn(method);
        }
    }
}
