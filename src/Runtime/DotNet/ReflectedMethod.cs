using System.Reflection;
using System.Runtime.CompilerServices;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Runtime.DotNet;

/// <summary>A method, accessor or operator, as a call through <c>Dyn</c> sees it.</summary>
internal sealed class ReflectedMethod
{
    /// <param name="isSetter">The last parameter takes the value assigned, and has no part in choosing an overload.</param>
    public ReflectedMethod(MethodInfo info, bool isSetter = false)
    {
        ParameterInfo[] all = info.GetParameters();
        Info = info;
        Original = info.GetBaseDefinition();
        Parameters = isSetter ? all[..^1] : all;
        Assigned = isSetter ? all[^1].ParameterType : null;
    }

    /// <summary>The nearest override, whose defaults count.</summary>
    public MethodInfo Info { get; }

    /// <summary>The method that it overrides, or itself.</summary>
    public MethodInfo Original { get; }

    public ParameterInfo[] Parameters { get; }

    public Type? Assigned { get; }

    public bool IsCallable =>
        DynArgument.CanHold(Info.ReturnType) && Array.TrueForAll(Info.GetParameters(), IsPassable);

    /// <summary>The type of the <c>params</c> parameter, if there is one.</summary>
    public Type? Collection
    {
        get
        {
            ParameterInfo? last = Parameters.Length == 0 ? null : Original.GetParameters()[Parameters.Length - 1];
            bool isParams = last is not null
                && (last.IsDefined(typeof(ParamArrayAttribute)) || HasParamCollection(last));
            return isParams ? Parameters[^1].ParameterType : null;
        }
    }

    public int Priority => Original.GetCustomAttribute<OverloadResolutionPriorityAttribute>()?.Priority ?? 0;

    /// <summary>What C# passes for an omitted argument; null also stands for a struct's zero value.</summary>
    public static object? DefaultOf(ParameterInfo parameter)
    {
        Type type = DynArgument.Dereferenced(parameter.ParameterType);
        if (!parameter.HasDefaultValue)
        {
            return type == typeof(object) ? Type.Missing : null;
        }

        // Metadata holds an enum's or a native integer's default as a plain number.
        return parameter.DefaultValue is { } value ? new DynArgument(value).ConvertTo(type, "") : null;
    }

    /// <summary>Null if the type arguments break a constraint, or would let the method copy the permissions in an array.</summary>
    public ReflectedMethod? Construct(Type[] typeArguments)
    {
        try
        {
            return typeArguments.Any(DotNetBinder.IsOpaqueElement)
                ? null
                : new ReflectedMethod(Info.MakeGenericMethod(typeArguments));
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    public TypePattern PatternOf(int parameter)
    {
        Type? owner = Original.DeclaringType;
        Type? definition = owner is { IsGenericType: true } ? owner.GetGenericTypeDefinition() : owner;
        MethodBase declared = definition?.GetMemberWithSameMetadataDefinitionAs(Original) as MethodBase ?? Original;
        return PatternOf(DynArgument.Dereferenced(declared.GetParameters()[parameter].ParameterType));
    }

    private static TypePattern PatternOf(Type type)
    {
        Type[] arguments = type.GetElementType() is { } element ? [element] : type.GetGenericArguments();
        return new TypePattern(type.IsGenericParameter, Array.ConvertAll(arguments, PatternOf));
    }

    // By name, because a library for an older .NET has its own copy of the attribute.
    private static bool HasParamCollection(ParameterInfo parameter) =>
        parameter.CustomAttributes
            .Any(attribute => attribute.AttributeType.Name == nameof(ParamCollectionAttribute));

    private static bool IsPassable(ParameterInfo parameter) =>
        (!parameter.ParameterType.IsByRef || (parameter.IsIn && !parameter.IsOut))
            && DynArgument.CanHold(parameter.ParameterType);
}
