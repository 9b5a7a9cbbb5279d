using System.Diagnostics;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Gft.Runtime.DotNet;

/// <summary>Makes delegates whose type is found when the program runs.</summary>
[StackTraceHidden]
public static class Delegates
{
    private static readonly ConditionalWeakTable<Type, Func<Func<object?[], object?>, Delegate>> Factories = [];

    /// <summary>A delegate that passes its arguments, boxed, to <paramref name="body"/>.</summary>
    public static Delegate Create(Type type, Func<object?[], object?> body) => Factories.GetValue(type, Compile)(body);

    /// <summary>The <c>Invoke</c> method of a delegate type that a GFT function can stand for.</summary>
    internal static MethodInfo? Signature(Type type)
    {
        if (type.BaseType != typeof(MulticastDelegate) || type.GetMethod("Invoke") is not { } invoke)
        {
            return null;
        }

        return !invoke.ReturnType.IsByRef && new ReflectedMethod(invoke).IsCallable ? invoke : null;
    }

    internal static Delegate Create(IDynFunction function, Type type, MethodInfo invoke, string site) => Create(type, values =>
    {
        Callbacks.Enter(site);
        Dyn result = function.Invoke(Array.ConvertAll(values, Dyn.FromObject), site);
        return invoke.ReturnType == typeof(void)
            ? null
            : new DynArgument(Dyn.ToObject(result)).Check(invoke.ReturnType, site);
    });

    private static Func<Func<object?[], object?>, Delegate> Compile(Type type)
    {
        MethodInfo invoke = Signature(type) ?? throw new ArgumentException($"No function can stand for {type}.", nameof(type));
        ParameterExpression body = Expression.Parameter(typeof(Func<object?[], object?>));
        ParameterExpression[] parameters = [.. invoke.GetParameters().Select(parameter => Expression.Parameter(parameter.ParameterType))];
        Expression call = Expression.Invoke(body, Expression.NewArrayInit(typeof(object), parameters.Select(each => Expression.Convert(each, typeof(object)))));
        Expression result = invoke.ReturnType == typeof(void) ? call : Expression.Convert(call, invoke.ReturnType);
        return Expression.Lambda<Func<Func<object?[], object?>, Delegate>>(Expression.Lambda(type, result, parameters), body).Compile();
    }
}
