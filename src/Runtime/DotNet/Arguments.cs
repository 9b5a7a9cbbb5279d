using System.Diagnostics;
using System.Reflection;

namespace Gft.Runtime.DotNet;

/// <summary>C#'s implicit conversions, from a value whose type is found when the program runs.</summary>
[StackTraceHidden]
internal static class Arguments
{
    /// <summary>Whether a <c>Dyn</c> can hold values of the type, or of the type that it refers to.</summary>
    public static bool CanHold(Type type) =>
        type.IsByRef && type.GetElementType() is { } inner ? CanHold(inner) : !type.IsByRefLike && !type.IsPointer && !type.IsFunctionPointer;

    public static bool Fits(object? value, Type type) => value switch
    {
        null => !type.IsValueType || Nullable.GetUnderlyingType(type) is not null,
        _ when DotNetBinder.IsOpaqueArray(value) => type == typeof(object) || type == value.GetType(),
        IDynFunction function when Delegates.Signature(type) is { } invoke => invoke.GetParameters().Length == function.Arity,
        _ => Converts(value.GetType(), type),
    };

    /// <summary>Converts a value that <see cref="Fits"/>.</summary>
    public static object? Convert(object? value, Type type, string site)
    {
        if (value is null || type.IsInstanceOfType(value))
        {
            return value;
        }

        Type wanted = Nullable.GetUnderlyingType(type) ?? type;
        return value is IDynFunction function && Delegates.Signature(type) is { } invoke ? Delegates.Create(function, type, invoke, site)
            : UserDefined(value.GetType(), wanted) is { } conversion
                ? conversion.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [Convert(value, conversion.GetParameters()[0].ParameterType, site)], null)
            : Numbers.Cast(value, wanted);
    }

    public static object? Check(Dyn value, Type type, string site) =>
        Dyn.ToObject(value) is var boxed && Fits(boxed, type) ? Convert(boxed, type, site) : throw Failures.WrongType(site, value, NameOf(type));

    /// <summary>1 if <paramref name="first"/> suits the value better, -1 if <paramref name="second"/> does, and otherwise 0.</summary>
    public static int Compare(object? value, Type first, Type second)
    {
        bool IsBetter(Type a, Type b) =>
            value?.GetType() != b && (value?.GetType() == a || (Converts(a, b) && !Converts(b, a))
                || (!Converts(b, a) && CodeOf(a) is >= TypeCode.SByte and <= TypeCode.Int64 && !Numbers.IsUnsigned(CodeOf(a)) && Numbers.IsUnsigned(CodeOf(b))));

        return first == second ? 0 : IsBetter(first, second) ? 1 : IsBetter(second, first) ? -1 : 0;
    }

    private static string NameOf(Type type) => CodeOf(type) switch
    {
        TypeCode.Int32 => "int",
        TypeCode.Int64 => "long",
        TypeCode.Boolean => "bool",
        TypeCode.Double or TypeCode.Char or TypeCode.Byte or TypeCode.String => type.Name.ToLowerInvariant(),
        _ => Nullable.GetUnderlyingType(type) is { } inner ? NameOf(inner) : type.Name.Split('`')[0],
    };

    private static TypeCode CodeOf(Type type) => type.IsEnum ? TypeCode.Object : Type.GetTypeCode(type);

    private static bool Converts(Type from, Type to) =>
        IsStandard(from, to) || (Nullable.GetUnderlyingType(to) is { } inner ? Converts(from, inner) : UserDefined(from, to) is not null);

    private static bool IsStandard(Type from, Type to) => to.IsAssignableFrom(from) || Numbers.Widens(CodeOf(from), CodeOf(to));

    private static MethodInfo? UserDefined(Type from, Type to) => IsStandard(from, to) ? null
        : new[] { from, to }.SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static | BindingFlags.FlattenHierarchy))
            .Where(method => method.Name == "op_Implicit" && method.ReturnType == to && IsStandard(from, method.GetParameters()[0].ParameterType))
            .MinBy(method => method.GetParameters()[0].ParameterType == from ? 0 : 1 + (int)CodeOf(method.GetParameters()[0].ParameterType));
}
