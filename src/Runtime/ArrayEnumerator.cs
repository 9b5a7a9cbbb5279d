using System.Collections;

namespace Gft.Runtime;

/// <summary>Walks an array for a <c>foreach</c> over <c>Dyn</c>. Each element is read when its turn comes.</summary>
public sealed class ArrayEnumerator(Array array, string site) : IEnumerator
{
    private int _next;

    /// <summary><see cref="Current"/>, without boxing.</summary>
    public Dyn Value { get; private set; }

    public object? Current => Dyn.ToObject(Value);

    public bool MoveNext()
    {
        if (_next == array.Length)
        {
            return false;
        }

        Value = Arrays.Read(array, _next++, site);
        return true;
    }

    public void Reset() => _next = 0;
}
