using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>
/// C#'s operators on enums and on the numbers that GFT has no type for. Each is done in <c>int</c>, <c>long</c> or <c>double</c>
/// and converted back, which gives exactly the same result.
/// </summary>
internal sealed class NumberOperators(BodyTyper body, Span span)
{
    private const int UIntShiftMask = 31;

    public Operand? Unary(UnaryOperator op, Operand operand)
    {
        GftType type = body.Moves.TypeOf(operand);
        bool isEnum = NumericTypes.IsEnum(type);
        NumberKind kind = NumberRules.Promote(ClrOperators.OperationOf(op), NumericTypes.KindOf(Underlying(type)));
        if (kind == NumberKind.None || (isEnum && op != UnaryOperator.Complement))
        {
            return null;
        }

        Operand result = body.Operators.Apply(op, Cast(operand, Wide(kind)), span);
        return Cast(result, isEnum ? type : TypeOf(kind));
    }

    public Operand? Binary(Operand left, BinaryOperator op, Operand right)
    {
        (GftType a, GftType b) = (body.Moves.TypeOf(left), body.Moves.TypeOf(right));
        if (NumericTypes.IsEnum(a) || NumericTypes.IsEnum(b))
        {
            return OnEnums(left, op, right, NumericTypes.IsEnum(a) ? a : b);
        }

        NumberKind kind = NumberRules.Promote(Describe(left), ClrOperators.OperationOf(op), Describe(right));
        if (kind == NumberKind.None)
        {
            return null;
        }

        GftType promoted = TypeOf(kind);
        left = Cast(left, promoted);
        right = op.IsShift() ? Count(right, kind) : Cast(right, promoted);
        Operand result = kind is NumberKind.UInt64 or NumberKind.UIntPtr
            ? OnUnsigned(left, op, right)
            : Apply(Cast(left, Wide(kind)), op, op.IsShift() ? right : Cast(right, Wide(kind)));
        return op.IsComparison() ? result : Cast(result, promoted);
    }

    private static PrimitiveType Wide(NumberKind kind) => kind switch
    {
        <= NumberKind.Int32 => GftType.Int,
        <= NumberKind.UInt64 => GftType.Long,
        _ => GftType.Double,
    };

    private static GftType Underlying(GftType type) => (type as ImportedType)?.Underlying ?? type;

    private GftType TypeOf(NumberKind kind) => NumericTypes.TypeOf(kind, body.Program.References);

    private NumberOperand Describe(Operand operand) =>
        new(NumericTypes.KindOf(body.Moves.TypeOf(operand)), operand.Constant);

    private Operand Cast(Operand operand, GftType type) => body.DotNet.Conversions.Number(operand, type);

    private Operand Apply(Operand left, BinaryOperator op, Operand right) => body.Operators.Apply(left, op, right, span);

    // A uint is shifted as a long, whose count has one bit more.
    private Operand Count(Operand count, NumberKind shifted) => shifted == NumberKind.UInt32
        ? Apply(Cast(count, GftType.Int), BinaryOperator.And, body.Values.Literal(UIntShiftMask, span))
        : Cast(count, GftType.Int);

    private Operand OnUnsigned(Operand left, BinaryOperator op, Operand right)
    {
        (Operand a, Operand b) = (Cast(left, GftType.Long), op.IsShift() ? right : Cast(right, GftType.Long));
        if (op is BinaryOperator.Divide or BinaryOperator.Remainder)
        {
            // The signed division is there to fail on zero, as every division does.
            Apply(body.Values.Literal(0L, span), op, b);
            ImportedType wide = body.Program.References.SystemType(nameof(UInt128));
            Operand As(Operand operand, GftType type) => new(body.DotNet.ConvertExplicitly(operand, type, span) ?? operand.Variable, span);
            return As(Apply(As(left, wide), op, As(right, wide)), left.Variable.BaseType);
        }

        // Flipping the sign bits puts unsigned numbers in signed order.
        Operand Ordered(Operand operand) => op.IsComparison() ? Apply(operand, BinaryOperator.Xor, body.Values.Literal(long.MinValue, span)) : operand;
        return Apply(Ordered(a), op == BinaryOperator.ShiftRight ? BinaryOperator.UnsignedShiftRight : op, Ordered(b));
    }

    private Operand? OnEnums(Operand left, BinaryOperator op, Operand right, GftType type)
    {
        EnumOperand Seen(Operand operand) =>
            new(body.Moves.TypeOf(operand) == type, operand.Constant is 0, Describe(operand));
        GftType underlying = Underlying(type);
        EnumResult gives = NumberRules.OnEnum(
            Seen(left), ClrOperators.OperationOf(op), Seen(right), NumericTypes.KindOf(underlying));
        if (gives == EnumResult.None)
        {
            return null;
        }

        Operand value = Apply(Cast(left, underlying), op, Cast(right, underlying));
        return gives == EnumResult.Bool ? value : Cast(value, gives == EnumResult.Enum ? type : underlying);
    }
}
