using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>How a value is stored: as a value of a GFT type, as an object of one layout, or as any object.</summary>
internal readonly record struct Shape(GftType? Value, Layout? Layout)
{
    public static Shape Dyn { get; } = new(GftType.Dyn, null);

    public static Shape AnyObject => default;

    public bool IsObject => Value is null;

    public bool IsDyn => Value is DynType;

    public bool IsVoid => Value is PrimitiveType { Kind: Primitive.Void };

    /// <summary>Whether the CLR stores it as a reference.</summary>
    public bool IsReference => Value is null || IsReferenceType(Value);

    /// <summary>Whether a stale one could keep garbage alive.</summary>
    public bool MayHoldReference => IsReference || Value?.NonNull is not PrimitiveType;

    /// <summary>The shape of <c>Dyn</c> or an unrestricted type. A reference is stored in the same way whether or not it may be null.</summary>
    public static Shape OfValue(GftType type) => new(IsReferenceType(type.NonNull) ? type.NonNull : type, null);

    /// <summary>The narrowest shape that stores both.</summary>
    public Shape Join(Shape other) => this == other ? this : IsObject && other.IsObject ? AnyObject : Dyn;

    // Shapes are looked up for every step, and a primitive's own hash would go through its name.
    public override int GetHashCode() => Value is PrimitiveType primitive ? (int)primitive.Kind : Value?.GetHashCode() ?? Layout?.GetHashCode() ?? -1;

    private static bool IsReferenceType(GftType type) =>
        type is FixedType or ArrayType or PrimitiveType { Kind: Primitive.String } or ClrType { IsValueType: false };
}
