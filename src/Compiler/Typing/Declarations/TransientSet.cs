using System.Collections;
using System.Runtime.CompilerServices;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>The transient states that an object may be left in. Of two hierarchies it keeps the first, which is enough for a warning.</summary>
[CollectionBuilder(typeof(TransientSet), nameof(Of))]
internal sealed record TransientSet : IEnumerable<ClassSymbol>
{
    private static readonly TransientSet None = new(states: null);

    private readonly StateSet? _states;

    private TransientSet(StateSet? states) => _states = states is { IsEmpty: false } ? states : null;

    public bool IsEmpty => _states is null;

    public static TransientSet Of(ReadOnlySpan<ClassSymbol> states)
    {
        TransientSet all = None;
        foreach (ClassSymbol state in states)
        {
            all = all.Union(new TransientSet(StateSet.Exactly(state)));
        }

        return all;
    }

    public TransientSet Union(TransientSet other) => IsEmpty ? other : With(StateSet.Either(_states, other._states) ?? _states);

    public TransientSet Intersect(TransientSet other) => other._states is { } states ? Within(states) : None;

    public TransientSet Within(StateSet states) => With(_states?.Within(states));

    public TransientSet Within(ClassSymbol @class) => With(_states?.Within(@class));

    public TransientSet Without(ClassSymbol @class) => With(_states?.Without(@class));

    public IEnumerator<ClassSymbol> GetEnumerator() => (_states?.States ?? []).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private TransientSet With(StateSet? states) => states == _states ? this : new TransientSet(states);
}
