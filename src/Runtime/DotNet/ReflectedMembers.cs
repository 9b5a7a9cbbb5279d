using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Runtime.DotNet;

/// <summary>A property or a field.</summary>
internal sealed record ReflectedProperty(Type Type, Func<object, object?>? Get, Action<object, object?>? Set)
{
    public bool IsDelegate => Type.IsSubclassOf(typeof(MulticastDelegate));
}

/// <summary>The instance members that <c>Dyn</c> reaches on one .NET type: those of its public classes, or failing that of its public interfaces.</summary>
internal sealed class ReflectedMembers
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    private static readonly ConditionalWeakTable<Type, ReflectedMembers> Tables = [];

    private readonly ConcurrentDictionary<string, MethodGroup> _methods = [];
    private readonly ConcurrentDictionary<string, ReflectedProperty?> _properties = [];
    private readonly ConcurrentDictionary<(Operation Operation, Type Other), MethodGroup> _operators = [];
    private readonly List<Type> _classes = [];
    private readonly Type[] _interfaces;
    private readonly string _name;
    private MethodGroup? _getters;
    private MethodGroup? _setters;

    private ReflectedMembers(Type type)
    {
        _name = type.Name.Split('`')[0];
        _interfaces = [.. type.GetInterfaces().Where(IsPublic).OrderByDescending(each => each.IsGenericType)];
        for (Type? at = type; at is not null; at = at.BaseType)
        {
            if (IsPublic(at))
            {
                _classes.Add(at);
            }
        }
    }

    public IReadOnlyList<ConversionOperator<Type>> ImplicitConversions => field ??=
    [
        .. StaticMethods("op_Implicit").Where(method => new ReflectedMethod(method).IsCallable).Select(method =>
            new ConversionOperator<Type>(
                method, DynArgument.Dereferenced(method.GetParameters()[0].ParameterType), method.ReturnType)),
    ];

    public static ReflectedMembers Of(Type type) =>
        Tables.GetValue(type, static type => new ReflectedMembers(type));

    public MethodGroup Methods(string name) =>
        _methods.GetOrAdd(name, static (name, table) => table.FindMethods(name), this);

    public MethodGroup Indexer(bool setters) => setters
        ? _setters ??= FindIndexers(SetterOf, isSetter: true)
        : _getters ??= FindIndexers(indexer => indexer.GetGetMethod(), isSetter: false);

    /// <summary>The operators that this type and the other operand's define.</summary>
    public MethodGroup Operators(Operation operation, Type other) => _operators.GetOrAdd(
        (operation, other),
        static (key, table) => table.FindOperators(key.Operation, Of(key.Other)),
        this);

    public ReflectedProperty? Property(string name) => _properties.GetOrAdd(
        name,
        static (name, table) =>
            table._classes.Concat(table._interfaces)
                .Select(owner => PropertyOf(owner, name))
                .FirstOrDefault(found => found is not null),
        this);

    private static bool IsPublic(Type type) =>
        (type.IsConstructedGenericType ? type.GetGenericTypeDefinition() : type).IsVisible;

    // An `init` setter is marked by a required modifier on its result.
    private static MethodInfo? SetterOf(PropertyInfo property) =>
        property.GetSetMethod() is { } setter && setter.ReturnParameter.GetRequiredCustomModifiers().Length == 0
            ? setter
            : null;

    private static ReflectedProperty? PropertyOf(Type owner, string name)
    {
        if (owner.GetProperties(Declared).FirstOrDefault(each => each.Name == name && each.GetIndexParameters().Length == 0) is { } property
            && DynArgument.CanHold(property.PropertyType))
        {
            MethodInvoker? getter = property.GetGetMethod() is { } get ? MethodInvoker.Create(get) : null;
            MethodInvoker? setter = SetterOf(property) is { } set ? MethodInvoker.Create(set) : null;
            return new ReflectedProperty(
                property.PropertyType,
                getter is null ? null : target => getter.Invoke(target),
                setter is null ? null : (target, value) => setter.Invoke(target, value));
        }

        return owner.GetField(name, Declared) is { IsSpecialName: false } field
            && DynArgument.CanHold(field.FieldType)
            ? new ReflectedProperty(field.FieldType, field.GetValue, field.IsInitOnly ? null : field.SetValue)
            : null;
    }

    private IEnumerable<MethodInfo> StaticMethods(string name) => _classes
        .SelectMany(owner => owner.GetMethods(BindingFlags.Public | BindingFlags.Static | BindingFlags.DeclaredOnly))
        .Where(method => method.Name == name);

    private MethodGroup FindOperators(Operation operation, ReflectedMembers other)
    {
        string name = operation.MethodName();
        IEnumerable<MethodInfo> methods = StaticMethods(name).Concat(other.StaticMethods(name));
        return new MethodGroup($"`{operation.Symbol()}`", methods.Select(method => new ReflectedMethod(method)));
    }

    // A field or property that holds a delegate hides the methods of the classes above it.
    private MethodGroup FindMethods(string name)
    {
        Type? hider = _classes.Find(owner => PropertyOf(owner, name) is { IsDelegate: true });
        return Group($"`{_name}.{name}`", owner => owner.GetMethods(Declared)
            .Where(method => method.Name == name && !method.IsSpecialName && !owner.IsAssignableFrom(hider))
            .Select(method => new ReflectedMethod(method)));
    }

    private MethodGroup FindIndexers(Func<PropertyInfo, MethodInfo?> accessor, bool isSetter) =>
        Group($"the indexer of `{_name}`", owner => owner.GetProperties(Declared)
            .Where(property => property.GetIndexParameters().Length > 0)
            .Select(accessor)
            .OfType<MethodInfo>()
            .Select(method => new ReflectedMethod(method, isSetter)));

    private MethodGroup Group(string description, Func<Type, IEnumerable<ReflectedMethod>> select)
    {
        MethodGroup own = new(description, _classes.SelectMany(select));
        return own.IsEmpty ? new MethodGroup(description, _interfaces.SelectMany(select)) : own;
    }
}
