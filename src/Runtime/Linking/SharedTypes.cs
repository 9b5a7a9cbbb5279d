using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Gft.Runtime.Linking;

/// <summary>
/// Names a GFT type by a 64-bit hash, one type argument to a hexadecimal digit. With it, assemblies that know nothing of
/// one another have the same CLR type for the same function or array type.
/// </summary>
public abstract class TypeKey<T0, T1, T2, T3, T4, T5, T6, T7, T8, T9, T10, T11, T12, T13, T14, T15>;

/// <summary>A reusable function that can pass between assemblies.</summary>
public abstract class SharedFunction<TKey>
{
    /// <summary>A static method that takes this function and then its arguments.</summary>
    [SuppressMessage("Design", "CA1051", Justification = "Emitted code reads and writes it directly.")]
    [ReservedForCompiledCode]
    public nint Code;
}

/// <summary>An array element that is never null, unless it is lent.</summary>
public struct Element<TKey, T> : IElement
    where T : class
{
    [SuppressMessage("Design", "CA1051", Justification = "Emitted code reads and writes it directly.")]
    [ReservedForCompiledCode]
    public T? Item;

    public readonly Dyn Value => Item is null ? Dyn.Lent : Dyn.FromReference(Item);
}

/// <summary>An array element that may be null.</summary>
public struct NullableElement<TKey, T> : IElement
    where T : class
{
    [SuppressMessage("Design", "CA1051", Justification = "Emitted code reads and writes it directly.")]
    [ReservedForCompiledCode]
    public T? Item;

    public readonly Dyn Value => Item is GftObject { Tag: LentMarker.MarkerTag } ? Dyn.Lent : Dyn.FromObject(Item);
}

/// <summary>The object that stands in a nullable location of one layout while its value is lent, whichever assembly lends it.</summary>
[ReservedForCompiledCode]
public static class Lent<T>
    where T : GftObject
{
    public static readonly T Marker = LentMarker.Create<T>();
}

/// <summary>The class of the marker for a location that can hold any object.</summary>
[ReservedForCompiledCode]
public sealed class LentMarker : GftObject
{
    internal const int MarkerTag = -1;

    public override string StateName => "lent";

    internal static T Create<T>()
        where T : GftObject
    {
        T marker = (T)RuntimeHelpers.GetUninitializedObject(typeof(T));
        marker.Tag = MarkerTag;
        return marker;
    }
}
