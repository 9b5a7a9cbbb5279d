namespace Gft.Runtime.DotNet.Rules;

internal readonly record struct NumberOperand(NumberKind Kind, object? Constant = null)
{
    public bool ConvertsTo(NumberKind kind) =>
        Kind == kind || Kind.WidensTo(kind) || NumberConstants.Fits(Constant, kind);
}

/// <summary>What an operand of an operator on an enum can be taken as.</summary>
internal readonly record struct EnumOperand(bool IsEnum, bool IsZero, NumberOperand Number);

internal enum EnumResult
{
    None,
    Enum,
    Underlying,
    Bool,
}

/// <summary>C#'s implicit conversions among numbers, and the types in which its operators work.</summary>
internal static class NumberRules
{
    public static bool IsWhole(this NumberKind kind) => kind is >= NumberKind.Char and <= NumberKind.UInt64;

    public static bool IsSigned(this NumberKind kind) =>
        kind is NumberKind.SByte or NumberKind.Int16 or NumberKind.Int32 or NumberKind.IntPtr or NumberKind.Int64;

    public static bool IsUnsigned(this NumberKind kind) => kind.IsWhole() && !kind.IsSigned();

    /// <summary>Whether the first wins for being signed, where neither converts to the other.</summary>
    public static bool PrefersSigned(NumberKind first, NumberKind second) =>
        first.IsSigned() && second.IsUnsigned() && second != NumberKind.Char;

    /// <summary>Whether C# converts implicitly between two different types.</summary>
    public static bool WidensTo(this NumberKind from, NumberKind to) => (from, to) switch
    {
        _ when from == NumberKind.None || from >= to => false,
        (NumberKind.Single or NumberKind.Double, _) => to == NumberKind.Double,
        (NumberKind.Char, _) => to >= NumberKind.UInt16,

        // A native integer may have 32 bits or 64.
        (NumberKind.UInt32, NumberKind.IntPtr) or (NumberKind.UIntPtr, NumberKind.Int64) => false,
        _ => from.IsUnsigned() || !to.IsUnsigned(),
    };

    /// <summary>The type that the operand of a unary operator is converted to; <c>None</c> if it does not apply.</summary>
    public static NumberKind Promote(Operation operation, NumberKind kind) => (operation, kind) switch
    {
        (Operation.LogicalNot, _) or (_, NumberKind.None) => NumberKind.None,
        (Operation.OnesComplement, _) when !kind.IsWhole() => NumberKind.None,
        (Operation.UnaryNegation, NumberKind.UInt64 or NumberKind.UIntPtr) => NumberKind.None,
        (Operation.UnaryNegation, NumberKind.UInt32) => NumberKind.Int64,
        _ => kind < NumberKind.Int32 ? NumberKind.Int32 : kind,
    };

    /// <summary>The type that both operands are converted to, or for a shift the left one; <c>None</c> if there is none.</summary>
    public static NumberKind Promote(NumberOperand left, Operation operation, NumberOperand right)
    {
        if (operation.IsShift())
        {
            return right.ConvertsTo(NumberKind.Int32)
                ? Promote(Operation.OnesComplement, left.Kind)
                : NumberKind.None;
        }

        NumberKind last = operation.IsBitwise() ? NumberKind.UInt64 : NumberKind.Decimal;
        for (NumberKind kind = NumberKind.Int32; kind <= last; kind++)
        {
            if (Takes(kind, left, right))
            {
                return kind;
            }
        }

        return NumberKind.None;
    }

    /// <summary>What an operator gives when at least one operand is an enum that is made of <paramref name="underlying"/>.</summary>
    public static EnumResult OnEnum(EnumOperand left, Operation operation, EnumOperand right, NumberKind underlying)
    {
        EnumOperand other = left.IsEnum ? right : left;
        bool areEnums = other.IsEnum || other.IsZero;
        bool isOffset = !other.IsEnum && other.Number.ConvertsTo(underlying);
        return operation switch
        {
            Operation.Subtraction when areEnums && other.Number.Kind != underlying => EnumResult.Underlying,
            Operation.Addition or Operation.Subtraction when isOffset => EnumResult.Enum,
            _ when areEnums && operation.IsBitwise() => EnumResult.Enum,
            _ when areEnums && operation.IsComparison() => EnumResult.Bool,
            _ => EnumResult.None,
        };
    }

    /// <summary>Whether a compound assignment through <c>Dyn</c> may cast its result back to the type of its place.</summary>
    public static bool NarrowsAgain(NumberKind result, NumberKind place) => place switch
    {
        NumberKind.Single => result == NumberKind.Double,
        NumberKind.Int32 or NumberKind.Int64 => false,
        _ => place.IsWhole() && result.IsWhole(),
    };

    private static bool Takes(NumberKind kind, NumberOperand left, NumberOperand right)
    {
        bool Has(NumberKind wanted) => left.Kind == wanted || right.Kind == wanted;
        bool isOffered = kind switch
        {
            NumberKind.Int32 or NumberKind.Int64 => true,
            NumberKind.UInt64 => Has(kind) || Has(NumberKind.UIntPtr),

            // A real constant is a double wherever it can be.
            NumberKind.Single => Has(kind) && !Has(NumberKind.Double),
            _ => Has(kind),
        };
        return isOffered && left.ConvertsTo(kind) && right.ConvertsTo(kind);
    }
}
