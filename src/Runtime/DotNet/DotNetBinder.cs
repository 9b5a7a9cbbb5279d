using System.Collections;
using System.Diagnostics;
using Gft.Runtime.Linking;

namespace Gft.Runtime.DotNet;

/// <summary>
/// The operations on a <c>Dyn</c> that holds a string, a number or a .NET object. An object of another GFT assembly answers for itself;
/// any other value has no members here, so each gives GFT2003 for it. A subject is the target as messages name it. Only <see cref="Call"/> lets .NET call back into GFT.
/// </summary>
[StackTraceHidden]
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

        if (Visible(target) is not { } value || MemberTable.Of(value.GetType()).Property(name) is not { Get: { } get })
        {
            throw Failures.NoField(site, subject, target, name);
        }

        return Dyn.FromObject(Callbacks.Guarded(value, get));
    }

    /// <summary>Assigns a field or property, and gives its old value.</summary>
    public static Dyn Swap(Dyn target, string name, Dyn value, string site, string subject = "this value") =>
        Store(target, name, value, site, subject, givesOld: true);

    /// <summary>Assigns a field or property without reading it, and gives null.</summary>
    public static Dyn Assign(Dyn target, string name, Dyn value, string site, string subject = "this value") =>
        Store(target, name, value, site, subject, givesOld: false);

    public static Dyn ReadElement(Dyn target, Dyn index, string site, string subject = "this value")
    {
        if (Arrays.From(target) is { } array)
        {
            return Arrays.Read(array, Dyn.ToInt(index, site), site);
        }

        if (target.Reference is string text)
        {
            return Dyn.From(Strings.At(text, Dyn.ToInt(index, site), site));
        }

        if (Visible(target) is not { } owner || MemberTable.Of(owner.GetType()).Indexer(setters: false) is not { IsEmpty: false } getters)
        {
            throw Failures.NoElements(site, subject, target);
        }

        return Callbacks.Guarded(owner, owner => getters.Invoke(owner, [index], site));
    }

    /// <summary>Assigns through an indexer, or to an array of .NET values, and gives the old value: null for a new key.</summary>
    public static Dyn SwapElement(Dyn target, Dyn index, Dyn value, string site, string subject = "this value") =>
        StoreElement(target, index, value, site, subject, givesOld: true);

    /// <summary>Assigns through an indexer, or to an array of .NET values, without reading, and gives null.</summary>
    public static Dyn AssignElement(Dyn target, Dyn index, Dyn value, string site, string subject = "this value") =>
        StoreElement(target, index, value, site, subject, givesOld: false);

    /// <summary>Calls a method; <c>invoke</c> calls a delegate. An array has none.</summary>
    public static Dyn Call(Dyn target, string name, Dyn[] arguments, string site, string subject = "this value")
    {
        if ((target.Reference as IDynMembers)?.CallMethod(name, arguments, site) is { IsLent: false } result)
        {
            return result;
        }

        object? owner = target.Reference is Array ? null : Visible(target);
        MethodGroup? methods = owner is null ? null : MemberTable.Of(owner.GetType()).Methods(owner is Delegate && name == "invoke" ? "Invoke" : name);
        if (owner is null || methods is null || !methods.Takes(arguments.Length))
        {
            throw Failures.NoMethod(site, subject, target, name, arguments.Length);
        }

        return methods.Invoke(owner, arguments, site);
    }

    /// <summary>Whether .NET's array members must not touch the value, because they could copy its elements' permissions.</summary>
    public static bool IsOpaqueArray(object? value) =>
        value is Array && value.GetType().GetElementType() is { IsValueType: true } element && IsOpaqueElement(element);

    internal static bool IsOpaqueElement(Type? type) => type == typeof(Dyn) || typeof(IElement).IsAssignableFrom(type);

    private static object? Visible(Dyn target) =>
        target.IsVoid || target.Reference is GftObject or IFixedObject || IsOpaqueArray(target.Reference) ? null : Dyn.ToObject(target);

    private static string NameOf(Dyn target, string name) => $"`{name}` of {Failures.Describe(target)}";

    private static Dyn Store(Dyn target, string name, Dyn value, string site, string subject, bool givesOld)
    {
        if (Visible(target) is not { } owner || MemberTable.Of(owner.GetType()).Property(name) is not { } property)
        {
            throw Failures.NoField(site, subject, target, name);
        }

        Action<object, object?> set = property.Set ?? throw DotNetFailures.NotAssignable(site, NameOf(target, name));
        return Callbacks.Guarded(owner, owner =>
        {
            object? converted = Arguments.Check(value, property.Type, site);
            object? old = givesOld ? property.Get?.Invoke(owner) : null;
            set(owner, converted);
            return Dyn.FromObject(old);
        });
    }

    private static Dyn StoreElement(Dyn target, Dyn index, Dyn value, string site, string subject, bool givesOld)
    {
        object owner = Visible(target) ?? throw Failures.NoElements(site, subject, target);
        if (Arrays.From(target) is { } array && array.GetType().GetElementType() is { } element)
        {
            int position = Dyn.ToInt(index, site);
            Dyn old = Arrays.Read(array, position, site);
            array.SetValue(Callbacks.Guarded(value, value => Arguments.Check(value, element, site)), position);
            return givesOld ? old : Dyn.Null;
        }

        MemberTable table = MemberTable.Of(owner.GetType());
        if (table.Indexer(setters: true) is not { IsEmpty: false } setters)
        {
            throw table.Indexer(setters: false).IsEmpty
                ? Failures.NoElements(site, subject, target)
                : DotNetFailures.NotAssignable(site, $"an element of {Failures.Describe(target)}");
        }

        return Callbacks.Guarded(owner, owner =>
        {
            Dyn old = givesOld ? OldElement(owner, table.Indexer(setters: false), index, site) : Dyn.Null;
            setters.Invoke(owner, [index, value], site);
            return old;
        });
    }

    private static Dyn OldElement(object owner, MethodGroup getters, Dyn index, string site)
    {
        // Asking a dictionary first spares an exception for each new key.
        if (getters.IsEmpty || (owner is IDictionary map && Dyn.ToObject(index) is { } key && owner.GetType().GenericTypeArguments is [var keyType, _]
            && keyType.IsInstanceOfType(key) && !map.Contains(key)))
        {
            return Dyn.Null;
        }

        try
        {
            return getters.Invoke(owner, [index], site);
        }
        catch (KeyNotFoundException)
        {
            return Dyn.Null;
        }
    }
}
