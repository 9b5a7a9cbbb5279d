using System.Diagnostics;

namespace Gft.Runtime;

/// <summary>Reads arrays of any element type, those of <see cref="IElement"/> structs included.</summary>
[StackTraceHidden]
public static class Arrays
{
    /// <summary>The array that a value holds, if it has one dimension and starts at zero.</summary>
    public static Array? From(Dyn value) => value.Reference is Array array && array.GetType().IsSZArray ? array : null;

    /// <summary>An element; GFT2005 if the index is out of range, and GFT2006 if the element is lent.</summary>
    public static Dyn Read(Array array, int index, string site)
    {
        CheckIndex(index, array.Length, site);
        Dyn element = Peek(array, index);
        return element.IsLent ? throw Failures.ElementIsLent(site, index) : element;
    }

    public static void CheckIndex(int index, int length, string site)
    {
        if ((uint)index >= (uint)length)
        {
            throw Failures.IndexOutOfRange(site, index, length);
        }
    }

    /// <summary>The length for a new array; GFT2005 if it is negative.</summary>
    public static int CheckLength(int length, string site) => length >= 0 ? length : throw Failures.NegativeLength(site, length);

    /// <summary>An element at an index in range, or <see cref="Dyn.Lent"/>.</summary>
    public static Dyn Peek(Array array, int index) => array switch
    {
        Dyn[] values => values[index],
        object?[] references => Dyn.FromObject(references[index]),
        double[] numbers => Dyn.From(numbers[index]),

        // A type test would also pass for uint[] and for arrays of enums.
        _ when array.GetType() == typeof(int[]) => Dyn.From(((int[])array)[index]),
        _ => Unwrap(array.GetValue(index)),
    };

    private static Dyn Unwrap(object? stored) => stored is IElement element ? element.Value : Dyn.FromObject(stored);
}
