using System.Collections;
using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Gft.Runtime.Linking;

/// <summary>Shows C# an array whose elements carry permissions, or are stored in a form that C# has no type for.</summary>
[StackTraceHidden]
[ReservedForCompiledCode]
public static class ArrayView
{
    private interface IView
    {
        Array Viewed { get; }
    }

    public static IReadOnlyList<T?>? Of<T>(Array? array, string site) => array is null ? null : new View<T>(array, site);

    /// <summary>The array behind a view. Any other list is left as it is, for the check of its type to refuse.</summary>
    public static Dyn Unwrap(object? list) => Dyn.FromReference(list is IView view ? view.Viewed : list);

    /// <summary>The array behind a view, or else a copy, for elements that carry no permission.</summary>
    /// <typeparam name="TStored"><see cref="Dyn"/>, or a struct whose one field is a <typeparamref name="T"/>.</typeparam>
    public static Dyn UnwrapOrCopy<T, TStored>(IReadOnlyList<T>? list)
    {
        if (list is null || (list as IView)?.Viewed is TStored[])
        {
            return Unwrap(list);
        }

        return Dyn.FromReference(
            typeof(TStored) == typeof(Dyn) ? list.Select(item => Dyn.FromObject(item)).ToArray() : list.Select(item => Unsafe.As<T, TStored>(ref item)).ToArray());
    }

    private sealed class View<T>(Array array, string site) : IReadOnlyList<T?>, IView
    {
        public Array Viewed => array;

        public int Count => array.Length;

        public T? this[int index] => (T?)Dyn.ToObject(Arrays.Read(array, index, site));

        public IEnumerator<T?> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
