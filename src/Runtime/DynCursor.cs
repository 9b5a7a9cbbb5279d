using System.Collections;
using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Gft.Runtime;

/// <summary>Walks an array or a .NET collection for a <c>foreach</c> over <c>Dyn</c>. Each element is read when its turn comes.</summary>
[StackTraceHidden]
public sealed class DynCursor
{
    private readonly string _site;
    private readonly Array? _array;
    private readonly IEnumerator? _collection;
    private int _next;
    private Dyn _current;

    private DynCursor(Array? array, IEnumerator? collection, string site) => (_array, _collection, _site) = (array, collection, site);

    /// <summary>Gives a cursor; GFT2001 unless the value is an array or a collection.</summary>
    public static Dyn Over(Dyn value, string site) => Dyn.FromReference(
        Arrays.From(value) is { } array ? new DynCursor(array, null, site)
        : value.Reference is IEnumerable collection ? new DynCursor(null, collection.GetEnumerator(), site)
        : throw Failures.WrongType(site, value, "an array or a collection"));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Advance(Dyn cursor) => Dyn.From(cursor.Reference is DynCursor walk && walk.MoveNext());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Dyn Current(Dyn cursor) => cursor.Reference is DynCursor walk ? walk._current : Dyn.Null;

    private bool MoveNext()
    {
        if (_array is not null && _next < _array.Length)
        {
            _current = _array is Dyn[] values ? values[_next++] : Arrays.Read(_array, _next++, _site);
            return true;
        }

        if (_collection?.MoveNext() == true)
        {
            _current = Dyn.FromObject(_collection.Current);
            return true;
        }

        (_collection as IDisposable)?.Dispose();
        return false;
    }
}
