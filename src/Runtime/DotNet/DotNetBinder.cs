using System.Diagnostics;
using System.Runtime.CompilerServices;
using Gft.Runtime.Linking;

namespace Gft.Runtime.DotNet;

/// <summary>
/// The operations on a <c>Dyn</c> that holds a string, a number or a .NET object. An object of another GFT assembly answers for itself;
/// any other value has no members here, so each gives GFT2003 for it. A subject is the target as messages name it. Only <see cref="Call"/> lets .NET call back into GFT.
/// </summary>
[StackTraceHidden]
[ReservedForCompiledCode]
public static class DotNetBinder
{
    public static Dyn Read(Dyn target, string name, string site, string subject = "this value")
    {
        if (target.Reference is Array array && name == "Length")
        {
            return Dyn.From(array.Length);
        }

        if (target.Reference is string text && name == "Length")
        {
            return Dyn.From(text.Length);
        }

        if ((target.Reference as IDynMembers)?.ReadField(name, site) is { IsLent: false } field)
        {
            return field;
        }

        if (Visible(target) is not { } value
            || ReflectedMembers.Of(value.GetType()).Property(name) is not { Get: { } get })
        {
            throw Failures.NoField(site, subject, target, name);
        }

        return Dyn.FromObject(Callbacks.Guarded(value, get));
    }

    /// <summary>Assigns a field or property, and gives its old value.</summary>
    public static Dyn Swap(Dyn target, string name, Dyn value, string site, string subject = "this value") =>
        WrittenBinder.Swap(target, name, value, site, subject, null);

    /// <summary>Assigns a field or property without reading it, and gives null.</summary>
    public static Dyn Assign(Dyn target, string name, Dyn value, string site, string subject = "this value") =>
        WrittenBinder.Assign(target, name, value, site, subject, null);

    public static Dyn ReadElement(Dyn target, Dyn index, string site, string subject = "this value") =>
        WrittenBinder.ReadElement(target, index, site, subject, null);

    /// <summary>Assigns through an indexer, or to an array of .NET values, and gives the old value: null for a new key.</summary>
    public static Dyn SwapElement(Dyn target, Dyn index, Dyn value, string site, string subject = "this value") =>
        WrittenBinder.SwapElement(target, index, value, site, subject, null);

    /// <summary>Assigns through an indexer, or to an array of .NET values, without reading, and gives null.</summary>
    public static Dyn AssignElement(Dyn target, Dyn index, Dyn value, string site, string subject = "this value") =>
        WrittenBinder.AssignElement(target, index, value, site, subject, null);

    /// <summary>Calls a method; <c>invoke</c> calls a delegate. An array has none.</summary>
    public static Dyn Call(Dyn target, string name, Dyn[] arguments, string site, string subject = "this value") =>
        WrittenBinder.Call(target, name, arguments, site, subject, null);

    /// <summary>Whether .NET's array members must not touch the value, because they could copy its elements' permissions.</summary>
    public static bool IsOpaqueArray(object? value) =>
        value is Array && value.GetType().GetElementType() is { IsValueType: true } element && IsOpaqueElement(element);

    internal static bool IsOpaqueElement(Type? type) => type == typeof(Dyn) || typeof(IElement).IsAssignableFrom(type);

    internal static object? Visible(Dyn target) =>
        target.IsVoid || target.Reference is GftObject or IFixedObject || IsOpaqueArray(target.Reference) ? null : Dyn.ToObject(target);
}
