namespace Gft.Runtime.DotNet.Rules;

/// <summary>A value to convert: its type, and its value if it is a constant.</summary>
internal readonly record struct Source<T>(T Type, object? Constant = null);

/// <param name="Method">The <c>op_Implicit</c> or <c>op_Explicit</c>, as the implementation of the types knows it.</param>
internal sealed record ConversionOperator<T>(object Method, T From, T To);

/// <summary>A type argument of a parameter's type, and the one that an argument's type has in its place.</summary>
internal readonly record struct MatchedArgument<T>(T Declared, T Actual, BoundKind Variance);

/// <summary>
/// C#'s conversions, over a few questions about types. The compiler answers those for its types, and the
/// <c>Dyn</c> binder by reflection.
/// </summary>
internal abstract class TypeRules<T>
    where T : class
{
    /// <summary>Whether the two are one type at run time.</summary>
    public abstract bool AreSame(T a, T b);

    /// <summary>Whether there is an identity, reference or boxing conversion, or one from <c>null</c>.</summary>
    public abstract bool IsReference(T from, T to);

    public abstract NumberKind KindOf(T type);

    public abstract bool IsEnum(T type);

    public abstract bool IsInterface(T type);

    public abstract bool IsObject(T type);

    public abstract bool IsValueType(T type);

    /// <summary>The type without its <c>?</c>.</summary>
    public abstract T Bare(T type);

    /// <summary>The element type of an array that .NET can see; null for any other type.</summary>
    public abstract T? ElementOf(T type);

    /// <summary>The position of a method's type parameter; -1 for any other type.</summary>
    public abstract int VariableIndex(T type);

    /// <summary>The conversions that the type and its base classes define.</summary>
    public abstract IEnumerable<ConversionOperator<T>> OperatorsOf(T type, bool isCast);

    /// <summary>Pairs a generic type's arguments with those of the supertype of <paramref name="actual"/> that is made from it.</summary>
    public abstract IEnumerable<MatchedArgument<T>> Match(T declared, T actual);

    public bool IsNullableValue(T type) => IsValueType(type) && !ReferenceEquals(Bare(type), type);

    public bool IsNumberOrEnum(T type) => KindOf(type) != NumberKind.None || IsEnum(type);

    /// <summary>The implicit conversions that need no user-defined operator.</summary>
    public bool IsStandard(Source<T> source, T to)
    {
        if (IsReference(source.Type, to))
        {
            return true;
        }

        if (IsNullableValue(source.Type) && !IsNullableValue(to))
        {
            return false;
        }

        (T from, T target) = (Bare(source.Type), Bare(to));
        return (IsNullableValue(to) && AreSame(from, target))
            || KindOf(from).WidensTo(KindOf(target))
            || FitsConstant(source.Constant, target);
    }

    public bool IsStandard(T from, T to) => IsStandard(new Source<T>(from), to);

    public bool FitsConstant(object? constant, T to) =>
        constant is not null && (NumberConstants.Fits(constant, KindOf(to)) || (constant is 0 && IsEnum(to)));

    /// <summary>Whether there is an implicit conversion.</summary>
    public bool Converts(Source<T> source, T to)
    {
        if (IsStandard(source, to) || UserDefined(source, to, isCast: false) is not null)
        {
            return true;
        }

        bool keepsNull = IsNullableValue(source.Type) && (IsNullableValue(to) || !IsValueType(to));
        return keepsNull && UserDefined(new Source<T>(Bare(source.Type)), to, isCast: false) is not null;
    }

    public ConversionOperator<T>? UserDefined(Source<T> source, T to, bool isCast) =>
        UserConversions<T>.Find(this, source, to, isCast);

    /// <summary>1 if <paramref name="first"/> suits the value better, -1 if <paramref name="second"/> does, and otherwise 0.</summary>
    public int Compare(Source<T> source, T first, T second)
    {
        if (AreSame(first, second))
        {
            return 0;
        }

        int order = Fidelity(source, first).CompareTo(Fidelity(source, second));
        if (order != 0 || NarrowsReal(source, first))
        {
            return order;
        }

        return (IsBetterTarget(first, second) ? 1 : 0) - (IsBetterTarget(second, first) ? 1 : 0);
    }

    /// <summary>Whether a value that converts to both types should go to <paramref name="better"/>.</summary>
    public bool IsBetterTarget(T better, T worse)
    {
        if (Converts(new Source<T>(worse), better))
        {
            return false;
        }

        bool isBoxedAs = !IsValueType(worse) && IsReference(Bare(better), worse);
        bool isSignedTwin = NumberRules.PrefersSigned(KindOf(Bare(better)), KindOf(Bare(worse)));
        return isBoxedAs || isSignedTwin || Converts(new Source<T>(better), worse);
    }

    /// <summary>The number type in which an operator works on values that convert to numbers; <c>None</c> if there is none.</summary>
    public NumberKind PromoteConverted(Operation operation, Source<T>[] operands, Func<NumberKind, T> typeOf)
    {
        NumberKind[] kinds =
        [
            NumberKind.Int32, NumberKind.UInt32, NumberKind.Int64, NumberKind.UInt64,
            NumberKind.Single, NumberKind.Double, NumberKind.Decimal,
        ];
        bool Takes(NumberKind kind, Source<T> operand, int position)
        {
            T type = typeOf(operation.IsShift() && position == 1 ? NumberKind.Int32 : kind);
            return Converts(
                operand with { Constant = NumberConstants.Under(ConstantUse.Whole, operand.Constant) }, type);
        }

        bool Applies(NumberKind kind) => operands.Length == 1
            ? NumberRules.Promote(operation, kind) == kind
            : NumberRules.Promote(new NumberOperand(kind), operation, new NumberOperand(NumberKind.Byte)) == kind;
        return Array.Find(
            kinds, kind => Applies(kind) && operands.Index().All(each => Takes(kind, each.Item, each.Index)));
    }

    // An exact match is best, and narrowing a real constant is the last resort.
    private int Fidelity(Source<T> source, T to)
    {
        bool isExact = source.Constant is UnsignedLiteral
            ? KindOf(to) == NumberKind.UInt32
            : AreSame(source.Type, to);
        if (isExact)
        {
            return 1;
        }

        return NarrowsReal(source, to) ? -1 : 0;
    }

    private bool NarrowsReal(Source<T> source, T to) =>
        NumberConstants.IsReal(source.Constant) && !Converts(new Source<T>(source.Type), to);
}
