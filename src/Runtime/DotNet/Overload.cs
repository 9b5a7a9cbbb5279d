using System.Diagnostics;
using System.Reflection;

namespace Gft.Runtime.DotNet;

/// <summary>One way to pass a number of arguments to a method: as they are, with defaults after them, or gathered for <c>params</c>.</summary>
[StackTraceHidden]
internal sealed class Overload
{
    private readonly MethodInfo _method;
    private readonly ParameterInfo[] _parameters;
    private readonly Type? _gathered;
    private MethodInvoker? _invoker;

    private Overload(MethodInfo method, ParameterInfo[] parameters, Type? gathered) => (_method, _parameters, _gathered) = (method, parameters, gathered);

    private int FixedCount => _parameters.Length - (_gathered is null ? 0 : 1);

    public static bool IsPassable(ParameterInfo parameter) => (!parameter.ParameterType.IsByRef || parameter.IsIn) && Arguments.CanHold(parameter.ParameterType);

    public static IEnumerable<Overload> Forms(MethodInfo method, int count)
    {
        ParameterInfo[] parameters = method.GetParameters();
        if (count <= parameters.Length && parameters.Skip(count).All(parameter => parameter.IsOptional))
        {
            yield return new Overload(method, parameters, null);
        }

        if (parameters is [.. var leading, var last] && last.IsDefined(typeof(ParamArrayAttribute)) && leading.Skip(count).All(parameter => parameter.IsOptional))
        {
            yield return new Overload(method, parameters, last.ParameterType.GetElementType());
        }
    }

    public bool Accepts(object?[] values) => values.Select((value, i) => Arguments.Fits(value, TypeAt(i))).All(fits => fits);

    public bool IsNoWorseThan(Overload other, object?[] values)
    {
        int[] verdicts = [.. values.Select((value, i) => Arguments.Compare(value, TypeAt(i), other.TypeAt(i)))];
        return !verdicts.Contains(-1)
            && (verdicts.Contains(1) || (Enumerable.Range(0, values.Length).All(i => TypeAt(i) == other.TypeAt(i)) && Rank(values.Length) <= other.Rank(values.Length)));
    }

    public Dyn Invoke(object target, object?[] values, string site)
    {
        object?[] passed = new object?[_parameters.Length];
        for (int i = 0; i < FixedCount; i++)
        {
            passed[i] = i < values.Length ? Arguments.Convert(values[i], TypeAt(i), site) : _parameters[i].HasDefaultValue ? _parameters[i].DefaultValue : null;
        }

        if (_gathered is not null)
        {
            Array rest = Array.CreateInstance(_gathered, Math.Max(0, values.Length - FixedCount));
            for (int i = 0; i < rest.Length; i++)
            {
                rest.SetValue(Arguments.Convert(values[FixedCount + i], _gathered, site), i);
            }

            passed[^1] = rest;
        }

        object? result = (_invoker ??= MethodInvoker.Create(_method)).Invoke(target, passed.AsSpan());
        return _method.ReturnType == typeof(void) ? Dyn.Void : Dyn.FromObject(result);
    }

    // C#'s tie-breakers, the strongest in the highest bit.
    private int Rank(int count) => (_method.IsGenericMethod ? 4 : 0) + (_gathered is null ? 0 : 2) + (count < FixedCount ? 1 : 0);

    private Type TypeAt(int index)
    {
        Type type = index >= FixedCount && _gathered is not null ? _gathered : _parameters[index].ParameterType;
        return type.IsByRef ? type.GetElementType() ?? type : type;
    }
}
