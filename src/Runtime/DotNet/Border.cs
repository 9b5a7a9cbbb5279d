using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Gft.Runtime.DotNet;

/// <summary>The checks on values that come out of .NET, or that go from <c>Dyn</c> to a .NET type.</summary>
[StackTraceHidden]
public static class Border
{
    /// <summary>The value as a .NET type; GFT2001 unless it has that type or is <see cref="Widened"/> to it.</summary>
    public static T To<T>(Dyn value, string site, string needed) =>
        Is<T>(value) && Dyn.ToObject(value) is T typed ? typed
        : Widened(value, typeof(T)) is T number ? number
        : throw Failures.WrongType(site, value, needed);

    public static bool Is<T>(Dyn value) => Dyn.ToObject(value) is T && !DotNetBinder.IsOpaqueArray(value.Reference);

    /// <summary>Null unless the type is a number or struct that the value, which has another type, converts to implicitly.</summary>
    public static object? Widened(Dyn value, Type type)
    {
        DynArgument argument = new(Dyn.ToObject(value));
        bool isOther = argument.Value is not (null or GftObject or IFixedObject)
            && !type.IsInstanceOfType(argument.Value);
        if (!type.IsValueType || !isOther || !argument.Fits(type))
        {
            return null;
        }

        return Callbacks.Guarded((argument, type), static pair => pair.argument.ConvertTo(pair.type, ""));
    }

    /// <summary>GFT2001 if a cast inside .NET has given an array with permissions a type whose members could copy them.</summary>
    public static void RequirePlain(object? value, string site, string needed)
    {
        if (DotNetBinder.IsOpaqueArray(value))
        {
            throw Failures.WrongType(site, Dyn.FromReference(value), needed);
        }
    }

    /// <summary>GFT2001 if .NET has handed over a null where its annotations promise none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireValue(object? value, string site, string source, string needed)
    {
        if (value is null)
        {
            throw DotNetFailures.UnexpectedNull(site, source, needed);
        }
    }
}
