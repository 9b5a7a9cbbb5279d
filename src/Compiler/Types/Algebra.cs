namespace Gft.Compiler.Types;

/// <summary>The permission algebra on types, as pure functions. A nullable type follows the type inside it.</summary>
public static class Algebra
{
    // T1 <: T2
    public static bool IsSubtypeOf(this GftType type, GftType other) => (type, other) switch
    {
        (ObjectType a, ObjectType b) => a.IsInStatesOf(b) && a.Permission.IsSubpermissionOf(b.Permission),
        (_, DynType or ErrorType) or (ErrorType, _) or (NullType, NullableType) => true,
        (_, NullableType b) => type.NonNull.IsSubtypeOf(b.Inner),
        (NullableType or DynType, _) => false,
        _ => type == other || other.Accepts(type),
    };

    /// <summary>C#'s implicit numeric conversions.</summary>
    public static bool WidensTo(this GftType type, GftType other) =>
        type is PrimitiveType from && other is PrimitiveType { IsNumeric: true, Kind: >= Primitive.Int } to && from.Kind < to.Kind;

    /// <summary>The remainder after splitting off <paramref name="taken"/>, which must be a supertype.</summary>
    // T1 ⇒ T2/T3
    public static GftType Split(this GftType type, GftType taken) =>
        type.ObjectPart is { } whole && taken.ObjectPart is { } part
            ? type.With(whole with { Permission = whole.Permission.Split(part.Permission) })
            : type;

    /// <summary>The most that a field of this type can spare to a reader.</summary>
    // T ⇓ T'
    public static GftType MaximalResidual(this GftType type) => type.Split(type);

    /// <summary>Forgets what an alias could have changed.</summary>
    // T↓
    public static GftType Demote(this GftType type) =>
        type.ObjectPart is { Access: not Access.Full } known && (known.Class != known.Guarantee || known.States is not null)
            ? type.WithClass(known.Guarantee)
            : type;

    public static bool IsDemotable(this GftType type) => !ReferenceEquals(type.Demote(), type);

    /// <summary>Combines two types of one object; null if no object can have both.</summary>
    // T1/T2 ⇒ T3
    public static GftType? Merge(this GftType type, GftType other)
    {
        if (type is ErrorType or NullType || other is DynType)
        {
            return type;
        }

        if (other is ErrorType or NullType || type is DynType)
        {
            return other;
        }

        if (type.ObjectPart is not { } a || other.ObjectPart is not { } b
            || !a.Class.IsRelatedTo(b.Class) || a.Permission.Merge(b.Permission) is not { } permission)
        {
            return null;
        }

        ObjectType merged = new(permission, a.Class.IsSubclassOf(b.Class) ? a.Class : b.Class);
        if (a.States is not null || b.States is not null)
        {
            merged = merged.Allowing(StateSet.Both(a.PossibleStates, b.PossibleStates));
        }

        return type is NullableType && other is NullableType ? merged.OrNull() : merged;
    }

    /// <summary>The least common supertype of the types that one variable has on two paths.</summary>
    public static GftType Join(this GftType type, GftType other) => (type, other) switch
    {
        _ when type == other => type,
        (ErrorType, _) or (_, ErrorType) => GftType.Error,
        (ObjectType a, ObjectType b) => Join(a, b),
        (NullType, _) => other.OrNull(),
        (_, NullType) => type.OrNull(),
        (NullableType, _) or (_, NullableType) => type.NonNull.Join(other.NonNull).OrNull(),
        _ when type.IsSubtypeOf(other) => other,
        _ when other.IsSubtypeOf(type) => type,
        (FixedType a, FixedType b) when a.Class.Root == b.Class.Root => new FixedType(a.Class.CommonAncestor(b.Class)),
        (SetType { Element: { } a } set, SetType { Element: { } b }) when a.Ancestor(0) == b.Ancestor(0) => set with { Element = a.CommonAncestor(b) },
        _ => GftType.Dyn,
    };

    /// <summary>The type of a variable that has passed the test <c>is <paramref name="tested"/></c>.</summary>
    public static GftType Refine(this GftType type, ClassSymbol tested) =>
        type.ObjectPart is not { } known ? type : known.Class.IsSubclassOf(tested) ? known : known with { Class = tested };

    public static GftType WithClass(this GftType type, ClassSymbol @class) =>
        type.ObjectPart is { } known ? type.With(known with { Class = @class }) : type;

    public static GftType WithPermission(this GftType type, Permission permission) =>
        type.ObjectPart is { } known ? type.With(known with { Permission = permission }) : type;

    /// <summary>The type with the class and the states of another, and its own permission.</summary>
    internal static GftType InStatesOf(this GftType type, ObjectType other) =>
        type.ObjectPart is { } known ? type.With(other with { Permission = known.Permission }) : type;

    /// <summary>The lowest type for an object that has this type and is in one of those states.</summary>
    internal static GftType NarrowedTo(this GftType type, StateSet? states)
    {
        if (type.ObjectPart is not { } known || states is null or { IsEmpty: true } || states == known.PossibleStates)
        {
            return type;
        }

        ClassSymbol common = states.CommonClass;
        return type.With((known with { Class = common.IsSubclassOf(known.Class) ? common : known.Class }).Allowing(states));
    }

    private static GftType With(this GftType type, ObjectType part) => type is NullableType ? new NullableType(part) : part;

    private static ObjectType Join(ObjectType a, ObjectType b)
    {
        ClassSymbol common = a.Class.CommonAncestor(b.Class);
        ReadOnlySpan<Permission> candidates =
        [
            new(Access.Full, a.Guarantee.IsSubclassOf(b.Guarantee) ? a.Guarantee : b.Guarantee),
            new(Access.Shared, a.Guarantee),
            new(Access.Shared, b.Guarantee),
        ];
        foreach (Permission candidate in candidates)
        {
            if (common.IsSubclassOf(candidate.Guarantee) && a.Permission.IsSubpermissionOf(candidate) && b.Permission.IsSubpermissionOf(candidate))
            {
                return new ObjectType(candidate, common);
            }
        }

        ClassSymbol guarantee = a.Access == Access.Full ? common : common.CommonAncestor(a.Guarantee);
        guarantee = b.Access == Access.Full ? guarantee : guarantee.CommonAncestor(b.Guarantee);
        return new ObjectType(Access.Pure, guarantee, common);
    }
}
