using System.Collections;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Gft.Runtime.Linking;

namespace Gft.Runtime.DotNet;

/// <summary>
/// The operations of <see cref="DotNetBinder"/> that take operands, told how those were written: see <see cref="WrittenOperands"/>.
/// The target is not counted among the operands.
/// </summary>
[StackTraceHidden]
[ReservedForCompiledCode]
public static class WrittenBinder
{
    public static Dyn Swap(Dyn target, string name, Dyn value, string site, string subject, string? written) =>
        Store(target, name, value, site, subject, new WrittenOperands(written), givesOld: true);

    public static Dyn Assign(Dyn target, string name, Dyn value, string site, string subject, string? written) =>
        Store(target, name, value, site, subject, new WrittenOperands(written), givesOld: false);

    public static Dyn ReadElement(Dyn target, Dyn index, string site, string subject, string? written)
    {
        if (Arrays.From(target) is { } array)
        {
            return Arrays.Read(array, Dyn.ToInt(index, site), site);
        }

        if (target.Reference is string text)
        {
            return Dyn.From(Strings.At(text, Dyn.ToInt(index, site), site));
        }

        object owner = DotNetBinder.Visible(target) ?? throw Failures.NoElements(site, subject, target);
        MethodGroup getters = ReflectedMembers.Of(owner.GetType()).Indexer(setters: false);
        if (!getters.Takes(1))
        {
            throw Failures.NoElements(site, subject, target);
        }

        return Callbacks.Guarded(
            owner, owner => getters.Invoke(owner, [index], new WrittenOperands(written), site));
    }

    public static Dyn SwapElement(Dyn target, Dyn index, Dyn value, string site, string subject, string? written) =>
        StoreElement(target, index, value, site, subject, new WrittenOperands(written), givesOld: true);

    public static Dyn AssignElement(Dyn target, Dyn index, Dyn value, string site, string subject, string? written) =>
        StoreElement(target, index, value, site, subject, new WrittenOperands(written), givesOld: false);

    public static Dyn Call(Dyn target, string name, Dyn[] arguments, string site, string subject, string? written)
    {
        if (written is not null && target.Reference is IDynNumbers owned)
        {
            arguments = FitArguments(owned, name, arguments, written);
        }

        if ((target.Reference as IDynMembers)?.CallMethod(name, arguments, site) is { IsLent: false } result)
        {
            return result;
        }

        if (target.Reference is not Array && DotNetBinder.Visible(target) is { } owner)
        {
            ReflectedMembers members = ReflectedMembers.Of(owner.GetType());
            MethodGroup methods = members.Methods(owner is Delegate && name == "invoke" ? "Invoke" : name);
            if (methods.Takes(arguments.Length))
            {
                return methods.Invoke(owner, arguments, new WrittenOperands(written), site);
            }

            if (methods.IsEmpty && members.Property(name) is { IsDelegate: true, Get: { } get })
            {
                return Call(Dyn.FromObject(get(owner)), "invoke", arguments, site, $"`{name}`", written);
            }
        }

        throw Failures.NoMethod(site, subject, target, name, arguments.Length);
    }

    /// <summary>
    /// The operand at <paramref name="index"/>, on its way to a GFT field, element or parameter of a number or enum type.
    /// It is converted if how it was written allows that, and is otherwise left for the usual check.
    /// </summary>
    public static Dyn Fit(Dyn value, Type type, string written, int index) =>
        value.Kind is DynKind.Null or DynKind.Void
            ? value
            : Dyn.FromObject(new WrittenOperands(written).Fit(index, Dyn.ToObject(value), type));

    /// <summary>As <see cref="Fit"/>, for a field of an object of another assembly.</summary>
    public static Dyn FitField(Dyn target, string name, Dyn value, string written) =>
        (target.Reference as IDynNumbers)?.TypeOf(name, 0).Reference is Type type
            ? Fit(value, type, written, 0)
            : value;

    private static Dyn[] FitArguments(IDynNumbers target, string name, Dyn[] arguments, string written)
    {
        Dyn Fitted(Dyn value, int i) =>
            target.TypeOf(name, i).Reference is Type type ? Fit(value, type, written, i) : value;
        return [.. arguments.Select(Fitted)];
    }

    private static Dyn Store(
        Dyn target, string name, Dyn value, string site, string subject, WrittenOperands written, bool givesOld)
    {
        if (DotNetBinder.Visible(target) is not { } owner
            || ReflectedMembers.Of(owner.GetType()).Property(name) is not { } property)
        {
            throw Failures.NoField(site, subject, target, name);
        }

        Action<object, object?> set = property.Set
            ?? throw DotNetFailures.NotAssignable(site, $"`{name}` of {Failures.Describe(target)}");
        return Callbacks.Guarded(owner, owner =>
        {
            object? converted = written.Store(0, Dyn.ToObject(value), property.Type, site);
            object? old = givesOld ? property.Get?.Invoke(owner) : null;
            set(owner, converted);
            return Dyn.FromObject(old);
        });
    }

    private static Dyn StoreElement(
        Dyn target, Dyn index, Dyn value, string site, string subject, WrittenOperands written, bool givesOld)
    {
        object owner = DotNetBinder.Visible(target) ?? throw Failures.NoElements(site, subject, target);
        if (Arrays.From(target) is { } array && array.GetType().GetElementType() is { } element)
        {
            int position = Dyn.ToInt(index, site);
            Dyn old = Arrays.Read(array, position, site);
            array.SetValue(Callbacks.Guarded(value, value => written.Store(1, Dyn.ToObject(value), element, site)), position);
            return givesOld ? old : Dyn.Null;
        }

        ReflectedMembers members = ReflectedMembers.Of(owner.GetType());
        MethodGroup getters = members.Indexer(setters: false);
        MethodGroup setters = members.Indexer(setters: true);
        if (!setters.Takes(1))
        {
            throw getters.Takes(1)
                ? DotNetFailures.NotAssignable(site, $"an element of {Failures.Describe(target)}")
                : Failures.NoElements(site, subject, target);
        }

        return Callbacks.Guarded(owner, owner =>
        {
            Dyn old = givesOld ? OldElement(owner, getters, index, written, site) : Dyn.Null;
            setters.Invoke(owner, [index, value], written, site);
            return old;
        });
    }

    private static Dyn OldElement(
        object owner, MethodGroup getters, Dyn index, WrittenOperands written, string site)
    {
        if (getters.IsEmpty || IsNewKey(owner, Dyn.ToObject(index)))
        {
            return Dyn.Null;
        }

        try
        {
            return getters.Invoke(owner, [index], written, site);
        }
        catch (KeyNotFoundException)
        {
            return Dyn.Null;
        }
    }

    // Asking a dictionary first spares an exception for each new key.
    private static bool IsNewKey(object owner, object? key)
    {
        bool isKey = owner.GetType().GenericTypeArguments is [var keyType, _] && keyType.IsInstanceOfType(key);
        return isKey && key is not null && owner is IDictionary map && !map.Contains(key);
    }
}
