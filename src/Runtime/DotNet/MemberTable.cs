using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Gft.Runtime.DotNet;

/// <summary>A property or a field.</summary>
internal sealed record Accessors(Type Type, Func<object, object?>? Get, Action<object, object?>? Set);

/// <summary>The instance members that <c>Dyn</c> reaches on one .NET type: those of its public classes, or failing that of its public interfaces.</summary>
internal sealed class MemberTable
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    private static readonly ConditionalWeakTable<Type, MemberTable> Tables = [];

    private readonly ConcurrentDictionary<string, MethodGroup> _methods = [];
    private readonly ConcurrentDictionary<string, Accessors?> _properties = [];
    private readonly List<Type> _classes = [];
    private readonly Type[] _interfaces;
    private readonly string _name;
    private MethodGroup? _getters;
    private MethodGroup? _setters;

    private MemberTable(Type type)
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

    public static MemberTable Of(Type type) => Tables.GetValue(type, static type => new MemberTable(type));

    public MethodGroup Methods(string name) => _methods.GetOrAdd(
        name,
        static (name, table) => table.Group($"`{table._name}.{name}`", owner => owner.GetMethods(Declared).Where(method => method.Name == name && !method.IsSpecialName)),
        this);

    public MethodGroup Indexer(bool setters) => setters
        ? _setters ??= Group($"the indexer of `{_name}`", owner => Indexers(owner).Select(SetterOf).OfType<MethodInfo>())
        : _getters ??= Group($"the indexer of `{_name}`", owner => Indexers(owner).Select(indexer => indexer.GetGetMethod()).OfType<MethodInfo>());

    public Accessors? Property(string name) => _properties.GetOrAdd(
        name,
        static (name, table) => table._classes.Concat(table._interfaces).Select(owner => PropertyOf(owner, name)).FirstOrDefault(found => found is not null),
        this);

    private static bool IsPublic(Type type) => (type.IsConstructedGenericType ? type.GetGenericTypeDefinition() : type).IsVisible;

    private static IEnumerable<PropertyInfo> Indexers(Type owner) => owner.GetProperties(Declared).Where(property => property.GetIndexParameters().Length == 1);

    // An `init` setter is marked by a required modifier on its result.
    private static MethodInfo? SetterOf(PropertyInfo property) =>
        property.GetSetMethod() is { } setter && setter.ReturnParameter.GetRequiredCustomModifiers().Length == 0 ? setter : null;

    private static Accessors? PropertyOf(Type owner, string name)
    {
        if (owner.GetProperties(Declared).FirstOrDefault(each => each.Name == name && each.GetIndexParameters().Length == 0) is { } property
            && Arguments.CanHold(property.PropertyType))
        {
            MethodInvoker? getter = property.GetGetMethod() is { } get ? MethodInvoker.Create(get) : null;
            MethodInvoker? setter = SetterOf(property) is { } set ? MethodInvoker.Create(set) : null;
            return new Accessors(
                property.PropertyType,
                getter is null ? null : target => getter.Invoke(target),
                setter is null ? null : (target, value) => setter.Invoke(target, value));
        }

        return owner.GetField(name, Declared) is { IsSpecialName: false } field && Arguments.CanHold(field.FieldType)
            ? new Accessors(field.FieldType, field.GetValue, field.IsInitOnly ? null : field.SetValue)
            : null;
    }

    private MethodGroup Group(string description, Func<Type, IEnumerable<MethodInfo>> select)
    {
        MethodGroup own = new(description, _classes.SelectMany(select));
        return own.IsEmpty ? new MethodGroup(description, _interfaces.SelectMany(select)) : own;
    }
}
