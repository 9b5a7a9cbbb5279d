using System.Runtime.CompilerServices;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;

namespace Gft.Compiler.Interpreter;

/// <summary>Tests and converts values against types, leaving permissions aside.</summary>
internal sealed class ValueConversions(Machine machine)
{
    /// <summary>Whether the value has exactly that type, or a subtype. Numbers do not widen.</summary>
    public bool Inhabits(Dyn value, GftType type) => type switch
    {
        DynType => !value.IsLent,
        NullType => value.IsNull,
        NullableType nullable => value.IsNull || Inhabits(value, nullable.Inner),
        ObjectType known => value.Reference is StateInstance target && known.Allows(target.Class),
        FixedType => value.Reference is IInstance { Class: { Kind: not ClassKind.State } @class } && new FixedType(@class).IsSubtypeOf(type),
        ArrayType array => Arrays.From(value) is { } elements && machine.Heap.HasType(elements, array),
        ClrType imported => machine.Mirrors.TypeOf(imported).IsInstanceOfType(Dyn.ToObject(value)) && !DotNetBinder.IsOpaqueArray(value.Reference),
        PrimitiveType primitive => primitive.Kind switch
        {
            Primitive.Byte => value.IsByte,
            Primitive.Char => value.IsChar,
            Primitive.Int => value.IsInt,
            Primitive.Long => value.IsLong,
            Primitive.Double => value.IsDouble,
            Primitive.Bool => value.IsBool,
            Primitive.String => value.IsString,
            _ => value.IsVoid,
        },
        _ => false,
    };

    /// <summary>The value at a type without a permission; GFT2001 unless it has that type or widens to it.</summary>
    // (GEassert_d v)
    public Dyn Check(Dyn value, GftType type, string site) => type.NonNull switch
    {
        _ when Inhabits(value, type) => Unshared(value, type),
        ClrType imported when Border.Widened(value, machine.Mirrors.TypeOf(imported)) is { } number => Dyn.FromObject(number),
        PrimitiveType { Kind: Primitive.Int } => Dyn.From(Dyn.ToInt(value, site)),
        PrimitiveType { Kind: Primitive.Long } => Dyn.From(Dyn.ToLong(value, site)),
        PrimitiveType { Kind: Primitive.Double } => Dyn.From(Dyn.ToDouble(value, site)),
        var needed => throw Failures.WrongType(site, value, needed.ShortSpelling),
    };

    /// <summary>A struct is held in a box, which it must not share with a <c>Dyn</c> or an interface, as those change it in place.</summary>
    public static Dyn Unshared(Dyn value, GftType type) =>
        type.NonNull is ClrType { IsValueType: true } ? Dyn.FromReference(RuntimeHelpers.GetObjectValue(value.Reference)) : value;

    /// <summary>C#'s unchecked cast between numbers; any other value is kept as it is.</summary>
    public static Dyn Convert(Dyn value, GftType type) =>
        type.NonNull is not PrimitiveType { IsNumeric: true, Kind: var kind } || value.IsNull ? value
        : value.IsDouble ? FromReal(value.AsDouble, kind)
        : FromWhole(value.IsLong ? value.AsLong : value.AsInt, kind);

    private static Dyn FromWhole(long number, Primitive kind) => kind switch
    {
        Primitive.Byte => Dyn.From((byte)number),
        Primitive.Char => Dyn.From((char)number),
        Primitive.Int => Dyn.From((int)number),
        Primitive.Long => Dyn.From(number),
        _ => Dyn.From((double)number),
    };

    private static Dyn FromReal(double number, Primitive kind) => kind switch
    {
        Primitive.Double => Dyn.From(number),
        Primitive.Long => Dyn.From((long)number),
        _ => FromWhole((int)number, kind),
    };
}
