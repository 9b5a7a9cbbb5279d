using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Gft.Runtime.DotNet;

/// <summary>Makes the collection for a <c>params</c> parameter as C# does: by its builder, or by <c>new</c> and <c>Add</c>.</summary>
[StackTraceHidden]
public static class ParamsCollections
{
    private const BindingFlags AnyStatic = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static;

    private static readonly ConditionalWeakTable<Type, Func<Array, object>> Builders = [];

    /// <summary>What typed code calls for a collection that is neither an array nor a list.</summary>
    [RequiresUnreferencedCode("A `params` collection is made by reflection. Pass the collection itself.")]
    public static TCollection Of<TCollection, TElement>(TElement[] elements) =>
        (TCollection)Build(typeof(TCollection), elements);

    internal static object Build(Type collection, Array elements) =>
        collection.IsArray ? elements : Builders.GetValue(collection, BuilderOf)(elements);

    /// <summary>The type that <c>foreach</c> gives.</summary>
    internal static Type ElementOf(Type collection)
    {
        Type? sequence = collection.GetInterfaces()
            .Prepend(collection)
            .FirstOrDefault(type => IsMadeFrom(type, typeof(IEnumerable<>)));
        return collection.GetElementType()
            ?? collection.GetMethod(nameof(IEnumerable<>.GetEnumerator), [])?.ReturnType.GetProperty("Current")?.PropertyType
            ?? sequence?.GetGenericArguments()[0]
            ?? typeof(object);
    }

    private static bool IsMadeFrom(Type type, Type definition) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == definition;

    private static Func<Array, object> BuilderOf(Type collection)
    {
        Type element = DynArgument.Dereferenced(ElementOf(collection));
        if (collection.GetCustomAttribute<CollectionBuilderAttribute>() is { } builder)
        {
            return ThroughBuilder(builder, collection, element);
        }

        if (!collection.IsInterface)
        {
            return ThroughAdd(collection);
        }

        bool mayGrow = IsMadeFrom(collection, typeof(IList<>)) || IsMadeFrom(collection, typeof(ICollection<>));
        return mayGrow ? ThroughAdd(typeof(List<>).MakeGenericType(element)) : elements => elements;
    }

    // Reflection cannot pass the span that a builder takes, but compiled code can.
    private static Func<Array, object> ThroughBuilder(
        CollectionBuilderAttribute builder, Type collection, Type element)
    {
        Type[] typeArguments = collection.GenericTypeArguments;
        Type span = typeof(ReadOnlySpan<>).MakeGenericType(element);
        MethodInfo create = builder.BuilderType.GetMethods(AnyStatic)
            .Where(method => method.Name == builder.MethodName && method.GetGenericArguments().Length == typeArguments.Length)
            .Where(method => method.GetParameters() is [var only] && IsMadeFrom(only.ParameterType, typeof(ReadOnlySpan<>)))
            .Select(method => method.IsGenericMethodDefinition ? method.MakeGenericMethod(typeArguments) : method)
            .FirstOrDefault(method => method.GetParameters()[0].ParameterType == span)
            ?? throw new MissingMethodException(builder.BuilderType.FullName, builder.MethodName);
        ParameterExpression elements = Expression.Parameter(typeof(Array));
        Expression array = Expression.Convert(elements, element.MakeArrayType());
        Expression call = Expression.Call(create, Expression.Convert(array, span));
        return Expression.Lambda<Func<Array, object>>(
            Expression.Convert(call, typeof(object)), elements).Compile();
    }

    private static Func<Array, object> ThroughAdd(Type collection)
    {
        ConstructorInfo? constructor = collection.GetConstructors()
            .Where(each => Array.TrueForAll(each.GetParameters(), parameter => parameter.IsOptional))
            .MinBy(each => each.GetParameters().Length);
        object?[] defaults = Array.ConvertAll(constructor?.GetParameters() ?? [], ReflectedMethod.DefaultOf);
        MethodGroup adders = ReflectedMembers.Of(collection).Methods("Add");
        return elements =>
        {
            object made = constructor is null
                ? RuntimeHelpers.GetUninitializedObject(collection)
                : constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, defaults, null);
            foreach (object? each in elements)
            {
                adders.Invoke(made, [Dyn.FromObject(each)], default, collection.Name);
            }

            return made;
        };
    }
}
