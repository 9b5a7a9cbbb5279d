using System.Diagnostics;
using System.Reflection;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Runtime.DotNet;

/// <summary>A value on its way into .NET, whose type is found when the program runs.</summary>
/// <param name="Constant">The constant that the value was written as, if it was.</param>
[StackTraceHidden]
internal readonly record struct DynArgument(object? Value, object? Constant = null)
{
    public Source<Type> Source => new(ReflectedTypes.Of(Value), Constant);

    private static ReflectedTypes Types => ReflectedTypes.Instance;

    /// <summary>Whether a <c>Dyn</c> can hold values of the type, or of the type that it refers to.</summary>
    public static bool CanHold(Type type)
    {
        Type held = Dereferenced(type);
        return !held.IsByRefLike && !held.IsPointer && !held.IsFunctionPointer;
    }

    public static Type Dereferenced(Type type) => type.IsByRef ? type.GetElementType() ?? type : type;

    public DynArgument Under(ConstantUse use) => this with { Constant = NumberConstants.Under(use, Constant) };

    public bool Fits(Type type) => Value switch
    {
        { } array when DotNetBinder.IsOpaqueArray(array) => type == typeof(object) || type == array.GetType(),
        IDynFunction function when Delegates.Signature(type) is { } invoke =>
            invoke.GetParameters().Length == function.Arity,
        _ => Types.Converts(Source, type),
    };

    /// <summary>Converts a value that <see cref="Fits"/>.</summary>
    public object? ConvertTo(Type type, string site)
    {
        if (type.IsInstanceOfType(Value) || (Value is null && Types.IsStandard(Source, type)))
        {
            return Value;
        }

        if (Value is IDynFunction function && Delegates.Signature(type) is { } invoke)
        {
            return Delegates.Create(function, type, invoke, site);
        }

        if (Types.UserDefined(Source, type, isCast: false) is { Method: MethodInfo method } conversion)
        {
            object? result = method.Invoke(
                null, BindingFlags.DoNotWrapExceptions, null, [ConvertTo(conversion.From, site)], null);
            return new DynArgument(result).ConvertTo(type, site);
        }

        Type number = Types.Bare(type);
        return Value is null
            ? null
            : NumberConstants.NarrowReal(Constant, Numbers.KindOf(number)) ?? Numbers.Cast(Value, number);
    }

    /// <summary>Converts the value; GFT2001 unless it <see cref="Fits"/>.</summary>
    public object? Check(Type type, string site) =>
        Fits(type)
            ? ConvertTo(type, site)
            : throw Failures.WrongType(site, Dyn.FromObject(Value), NameOf(Types.Bare(type)));

    private static string NameOf(Type type) => (type.IsEnum ? TypeCode.Object : Type.GetTypeCode(type)) switch
    {
        TypeCode.Int32 => "int",
        TypeCode.Int64 => "long",
        TypeCode.Boolean => "bool",
        TypeCode.Double or TypeCode.Char or TypeCode.Byte or TypeCode.String => type.Name.ToLowerInvariant(),
        _ => type.Name.Split('`')[0],
    };
}
