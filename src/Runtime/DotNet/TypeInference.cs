using System.Reflection;

namespace Gft.Runtime.DotNet;

/// <summary>Gives a generic method the type arguments that its arguments' run-time types suggest, and <c>object</c> for the rest.</summary>
internal static class TypeInference
{
    /// <summary>Null if those break a constraint, or would let the method copy the permissions in an array.</summary>
    public static MethodInfo? Close(MethodInfo method, object?[] values)
    {
        if (!method.IsGenericMethodDefinition)
        {
            return method;
        }

        Type?[] inferred = new Type?[method.GetGenericArguments().Length];
        foreach ((ParameterInfo parameter, object? value) in method.GetParameters().Zip(values))
        {
            if (value is not (null or GftObject or IFixedObject))
            {
                Infer(parameter.ParameterType, value.GetType(), inferred);
            }
        }

        try
        {
            return inferred.Any(DotNetBinder.IsOpaqueElement) ? null : method.MakeGenericMethod([.. inferred.Select(type => type ?? typeof(object))]);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private static void Infer(Type declared, Type actual, Type?[] inferred)
    {
        if (declared.IsGenericMethodParameter)
        {
            inferred[declared.GenericParameterPosition] ??= actual;
        }
        else if (declared.GetElementType() is { } element && actual.GetElementType() is { } actualElement)
        {
            Infer(element, actualElement, inferred);
        }
        else if (declared.IsGenericType && actual.GetInterfaces().Prepend(actual)
            .FirstOrDefault(type => type.IsGenericType && type.GetGenericTypeDefinition() == declared.GetGenericTypeDefinition()) is { } match)
        {
            foreach ((Type inner, Type actualInner) in declared.GetGenericArguments().Zip(match.GetGenericArguments()))
            {
                Infer(inner, actualInner, inferred);
            }
        }
    }
}
