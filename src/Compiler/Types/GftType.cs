namespace Gft.Compiler.Types;

public abstract record GftType
{
    public static PrimitiveType Int { get; } = new(Primitive.Int, "int");

    public static PrimitiveType Long { get; } = new(Primitive.Long, "long");

    public static PrimitiveType Double { get; } = new(Primitive.Double, "double");

    public static PrimitiveType Char { get; } = new(Primitive.Char, "char");

    public static PrimitiveType Byte { get; } = new(Primitive.Byte, "byte");

    public static PrimitiveType Bool { get; } = new(Primitive.Bool, "bool");

    public static PrimitiveType String { get; } = new(Primitive.String, "string");

    public static PrimitiveType Void { get; } = new(Primitive.Void, "void");

    public static GftType Dyn { get; } = new DynType();

    public static GftType Null { get; } = new NullType();

    public static GftType Error { get; } = new ErrorType();

    /// <summary>The object type in <c>P C</c> or <c>P C?</c>; null for a type that carries no permission.</summary>
    public virtual ObjectType? ObjectPart => null;

    public virtual GftType NonNull => this;

    /// <summary>The class of an object or a fixed object; null for any other type, a nullable one too.</summary>
    internal ClassSymbol? NamedClass => (this as ObjectType)?.Class ?? (this as FixedType)?.Class;

    /// <summary>The class that stands for a function type, nullable or not; null for any other type.</summary>
    internal ClassSymbol? FunctionClass =>
        NonNull.NamedClass is { Origin: ClassOrigin.Function or ClassOrigin.OnceFunction } function ? function : null;

    /// <summary>The <c>invoke</c> method of a function type; null for any other type.</summary>
    internal MethodSymbol? FunctionInvoke => FunctionClass?.FindMethod(ClassSymbol.InvokeName);

    /// <summary>Whether a variable of this type is a plain value: it is copied, and never gains a permission.</summary>
    public bool IsUnrestricted => ObjectPart is null && this is not (DynType or NullType or ErrorType);

    /// <summary>The subtyping of unrestricted types: whether an <paramref name="other"/> that is not this type is usable as it.</summary>
    public virtual bool Accepts(GftType other) => false;

    /// <summary>The type with every permission spelled out, as in the paper.</summary>
    public virtual string Spelling => ShortSpelling;

    /// <summary>The type as a programmer would write it.</summary>
    public abstract string ShortSpelling { get; }

    public sealed override string ToString() => ShortSpelling;

    public GftType OrNull() => this is NullableType or NullType or DynType or ErrorType ? this : new NullableType(this);

    public static PrimitiveType Of(object constant) => constant switch
    {
        int => Int,
        long => Long,
        double => Double,
        char => Char,
        byte => Byte,
        bool => Bool,
        _ => String,
    };
}

public enum Primitive
{
    Byte,
    Char,
    Int,
    Long,
    Double,
    Bool,
    String,
    Void,
}

public sealed record PrimitiveType(Primitive Kind, string Name) : GftType
{
    public bool IsNumeric => Kind <= Primitive.Double;

    public bool IsIntegral => Kind <= Primitive.Long;

    public override string ShortSpelling => Name;
}

public sealed record DynType : GftType
{
    public override string ShortSpelling => "Dyn";
}

/// <summary>The type of <c>null</c>, and of a nullable variable where it is known to be null.</summary>
public sealed record NullType : GftType
{
    public override string ShortSpelling => "null";
}

/// <summary>The type of whatever has had an error reported; it fits everywhere, so no second error follows.</summary>
public sealed record ErrorType : GftType
{
    public override string ShortSpelling => "?";
}

/// <summary><c>k(D) C</c>.</summary>
public sealed record ObjectType(Permission Permission, ClassSymbol Class) : GftType
{
    public ObjectType(Access access, ClassSymbol guarantee, ClassSymbol @class)
        : this(new Permission(access, guarantee), @class)
    {
    }

    /// <summary>Giving the type another class forgets its <see cref="States"/>.</summary>
    public ClassSymbol Class
    {
        get;
        init
        {
            field = value;
            States = null;
        }
    } = Class;

    public Access Access => Permission.Access;

    public ClassSymbol Guarantee => Permission.Guarantee;

    public override ObjectType ObjectPart => this;

    public override string Spelling => $"{Permission} {StateSpelling}";

    public override string ShortSpelling => this switch
    {
        _ when Permission.IsNone && Class.IsObject => "none",
        { Access: Access.Full } when Guarantee == Class.Root || Class.Origin == ClassOrigin.OnceFunction => StateSpelling,
        { Access: not Access.Full } when Guarantee == Class => $"{Permission.Keyword} {StateSpelling}",
        _ => Spelling,
    };

    /// <summary>The classes of a type such as <c>Queued | Running</c>; for any other type, just its class.</summary>
    public IReadOnlyList<ClassSymbol> Alternatives => States?.Outline() ?? [Class];

    /// <summary>The states of a type such as <c>Queued | Running</c>; null if it allows every state of its class.</summary>
    internal StateSet? States { get; private init; }

    /// <summary>The states that the type allows; null if they cannot be listed.</summary>
    internal StateSet? PossibleStates => States ?? StateSet.Of(Class);

    /// <summary>The type without its permission.</summary>
    internal string StateSpelling => States?.ToString() ?? Class.Name;

    /// <summary>The type written as the bare class name: <c>full(root of C) C</c>.</summary>
    public static ObjectType Owning(ClassSymbol @class) => new(Access.Full, @class.Root, @class);

    /// <summary>The type of a new object: <c>full(Object) C</c>.</summary>
    public static ObjectType Fresh(ClassSymbol @class) => new(Access.Full, @class.Ancestor(0), @class);

    /// <summary>The type that allows only these states of its class.</summary>
    internal ObjectType Allowing(StateSet? states) => this with { States = states == StateSet.Of(Class) ? null : states };

    /// <summary>Whether an object that is in exactly that state has this type, permission apart.</summary>
    internal bool Allows(ClassSymbol state) => state.IsSubclassOf(Class) && States?.Contains(state) != false;

    /// <summary>Whether each state that this type allows is one that the other allows.</summary>
    internal bool IsInStatesOf(ObjectType other) =>
        Class.IsSubclassOf(other.Class) && (other.States is null || PossibleStates?.IsSubsetOf(other.States) == true);
}

public sealed record NullableType(GftType Inner) : GftType
{
    public override ObjectType? ObjectPart => Inner.ObjectPart;

    public override GftType NonNull => Inner;

    public override string Spelling => $"{Grouped(Inner.Spelling)}?";

    public override string ShortSpelling => $"{Grouped(Inner.ShortSpelling)}?";

    internal static string Grouped(string type) =>
        type.Contains("->", StringComparison.Ordinal) || type.Contains('|', StringComparison.Ordinal) ? $"({type})" : type;
}

public sealed record ArrayType(GftType Element) : GftType
{
    public override string Spelling => $"{NullableType.Grouped(Element.Spelling)}[]";

    public override string ShortSpelling => $"{NullableType.Grouped(Element.ShortSpelling)}[]";
}

/// <summary>A reference to a fixed class, an interface or a reusable function.</summary>
public sealed record FixedType(ClassSymbol Class) : GftType
{
    public override string ShortSpelling => Class.Name;

    /// <summary>A function's result with the names of its tuples' elements, which make no difference to equality.</summary>
    internal GftType? NamedResult { get; init; }

    public bool Equals(FixedType? other) => other is not null && Class == other.Class;

    public override int GetHashCode() => Class.GetHashCode();

    public override bool Accepts(GftType other) =>
        other is FixedType { Class: var @class } && (@class.IsSubclassOf(Class) || @class.AllInterfaces.Contains(this));
}

/// <summary>A .NET type that GFT has no name of its own for. <c>System.Object</c> is <c>Dyn</c>, never one of these.</summary>
public abstract record ClrType : GftType
{
    public abstract bool IsValueType { get; }
}
