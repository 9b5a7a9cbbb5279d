using System.Collections;

namespace Gft.Runtime.DotNet;

/// <summary>
/// Walks a collection for a <c>foreach</c> over <c>Dyn</c>. Reading a member through <c>Dyn</c> must not run GFT code,
/// so each element is fetched as part of the call of <see cref="MoveNext"/>.
/// </summary>
public sealed class CollectionEnumerator(IEnumerator source) : IEnumerator
{
    public object? Current { get; private set; }

    public bool MoveNext()
    {
        if (source.MoveNext())
        {
            Current = source.Current;
            return true;
        }

        (source as IDisposable)?.Dispose();
        return false;
    }

    public void Reset() => source.Reset();
}
