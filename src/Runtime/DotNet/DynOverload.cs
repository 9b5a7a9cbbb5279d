using System.Diagnostics;
using System.Reflection;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Runtime.DotNet;

/// <summary>One way to pass a number of arguments to a method: as they are, with defaults after them, or gathered for <c>params</c>.</summary>
[StackTraceHidden]
internal sealed class DynOverload : IRankedOverload<Type>
{
    private readonly ReflectedMethod _method;
    private readonly Type[] _types;
    private readonly Type? _element;
    private MethodInvoker? _invoker;
    private object?[]? _defaults;

    private DynOverload(ReflectedMethod method, Type? collection)
    {
        _method = method;
        _types = Array.ConvertAll(
            method.Parameters, parameter => DynArgument.Dereferenced(parameter.ParameterType));
        _element = collection is null ? null : ParamsCollections.ElementOf(collection);
        Collection = collection;
    }

    public Type Owner => _method.Original.DeclaringType ?? typeof(object);

    public int Priority => _method.Priority;

    public bool IsGeneric => _method.Info.IsGenericMethod;

    public int ParameterCount => _types.Length;

    public Type? Collection { get; }

    private int FixedCount => ParameterCount - (Collection is null ? 0 : 1);

    public static IEnumerable<DynOverload> Forms(ReflectedMethod method, int count)
    {
        ParameterInfo[] parameters = method.Parameters;
        if (count <= parameters.Length && parameters.Skip(count).All(parameter => parameter.IsOptional))
        {
            yield return new DynOverload(method, null);
        }

        if (method.Collection is { } collection
            && parameters.SkipLast(1).Skip(count).All(parameter => parameter.IsOptional))
        {
            yield return new DynOverload(method, collection);
        }
    }

    public Type TypeAt(int argument) =>
        argument >= FixedCount && _element is not null ? _element : _types[argument];

    public bool IsByReference(int argument) =>
        argument < FixedCount && _method.Parameters[argument].ParameterType.IsByRef;

    public TypePattern PatternOf(int parameter) => _method.PatternOf(parameter);

    /// <summary>The form with its type arguments; null unless the arguments fit it.</summary>
    /// <param name="guesses">Take <c>object</c> for a type parameter that no argument shows.</param>
    public DynOverload? Match(DynArgument[] arguments, bool guesses)
    {
        DynOverload? closed = _method.Info.IsGenericMethodDefinition ? Infer(arguments, guesses) : this;
        return closed is not null && arguments.Index().All(each => each.Item.Fits(closed.TypeAt(each.Index)))
            ? closed
            : null;
    }

    /// <param name="values">The arguments, and for a setter then the value assigned.</param>
    public Dyn Invoke(object? target, object?[] values, WrittenOperands written, string site)
    {
        int count = values.Length - (_method.Assigned is null ? 0 : 1);
        object?[] passed = new object?[ParameterCount + values.Length - count];
        for (int i = 0; i < FixedCount; i++)
        {
            passed[i] = i < count ? Convert(values, i, written, site) : DefaultAt(i);
        }

        if (Collection is not null && _element is not null)
        {
            Array rest = Array.CreateInstance(_element, Math.Max(0, count - FixedCount));
            for (int i = 0; i < rest.Length; i++)
            {
                rest.SetValue(Convert(values, FixedCount + i, written, site), i);
            }

            passed[FixedCount] = ParamsCollections.Build(Collection, rest);
        }

        if (_method.Assigned is { } type)
        {
            passed[^1] = written.Store(count, values[count], type, site);
        }

        object? result = (_invoker ??= MethodInvoker.Create(_method.Info)).Invoke(target, passed.AsSpan());
        return _method.Info.ReturnType == typeof(void) ? Dyn.Void : Dyn.FromObject(result);
    }

    private object? Convert(object?[] values, int index, WrittenOperands written, string site)
    {
        (object? value, Type type) = (values[index], TypeAt(index));
        return type.IsInstanceOfType(value) ? value : written.Argument(index, value).ConvertTo(type, site);
    }

    private object? DefaultAt(int index)
    {
        _defaults ??= Array.ConvertAll(
            _method.Parameters, each => each.IsOptional ? ReflectedMethod.DefaultOf(each) : null);
        return _defaults[index];
    }

    private DynOverload? Infer(DynArgument[] arguments, bool guesses)
    {
        TypeBounds<Type> bounds = new(ReflectedTypes.Instance);
        foreach ((int index, DynArgument argument) in arguments.Index())
        {
            if (argument.Value is { } value)
            {
                bounds.Add(TypeAt(index), value is GftObject or IFixedObject ? typeof(object) : value.GetType(), BoundKind.Lower);
            }
        }

        Type?[] inferred = new Type?[_method.Info.GetGenericArguments().Length];
        for (int i = 0; i < inferred.Length; i++)
        {
            inferred[i] = guesses && bounds.Of(i).Count == 0 ? typeof(object) : bounds.Choose(i);
        }

        if (inferred.Contains(null) || _method.Construct([.. inferred.OfType<Type>()]) is not { } closed)
        {
            return null;
        }

        return new DynOverload(closed, Collection is null ? null : closed.Collection);
    }
}
