using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Interop.Overloads;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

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
        TypeCode code = CodeOf(operand);
        bool applies = op == UnaryOperator.Complement ? code < TypeCode.Single
            : op != UnaryOperator.Not && !NumericTypes.IsEnum(type) && !(op == UnaryOperator.Negate && code == TypeCode.UInt64);
        if (!applies)
        {
            return null;
        }

        GftType wide = Wide(code);
        Variable source = Cast(operand, wide).Variable;
        Operand result = body.Flow.Compute(wide, span, variable => new Unary(span, variable, op, source, wide));
        bool isPromoted = !NumericTypes.IsEnum(type) && (code < TypeCode.Int32 || (code == TypeCode.UInt32 && op == UnaryOperator.Negate));
        return isPromoted ? result : Cast(result, type);
    }

    public Operand? Binary(Operand left, BinaryOperator op, Operand right)
    {
        (GftType a, GftType b) = (body.Moves.TypeOf(left), body.Moves.TypeOf(right));
        if (NumericTypes.IsEnum(a) || NumericTypes.IsEnum(b))
        {
            return OnEnums(left, op, right, NumericTypes.IsEnum(a) ? a : b);
        }

        if (a is DynType || b is DynType)
        {
            Operand Widened(Operand operand) => body.Moves.TypeOf(operand) is DynType ? operand : Cast(operand, Wide(CodeOf(operand)));
            return CodeOf(a is DynType ? right : left) == TypeCode.UInt64 ? null : body.Operators.Apply(Widened(left), op, Widened(right), span);
        }

        TypeCode code = !op.IsShift() ? Promote(left, right) : CodeOf(right) > TypeCode.Int32 ? TypeCode.Empty : Promote(left, left);
        if (code == TypeCode.Empty || (code >= TypeCode.Single && (op.IsShift() || op.IsBitwise())))
        {
            return null;
        }

        GftType promoted = body.Program.References.FindType("System", code.ToString(), []) ?? GftType.Error;
        (left, right) = (Cast(left, promoted), Cast(right, op.IsShift() ? GftType.Int : promoted));
        right = op.IsShift() && code == TypeCode.UInt32 ? Apply(right, BinaryOperator.And, body.Values.Literal(UIntShiftMask, span)) : right;
        Operand result = code == TypeCode.UInt64 ? OnUnsigned(left, op, right) : Apply(Cast(left, Wide(code)), op, op.IsShift() ? right : Cast(right, Wide(code)));
        return op.IsComparison() ? result : Cast(result, promoted);
    }

    private static PrimitiveType Wide(TypeCode code) => code >= TypeCode.Single ? GftType.Double : code > TypeCode.Int32 ? GftType.Long : GftType.Int;

    private TypeCode CodeOf(Operand operand) => NumericTypes.StorageOf(body.Moves.TypeOf(operand));

    private Operand Cast(Operand operand, GftType type) => body.DotNet.Conversions.Number(operand, type) is var cast && cast.Variable.BaseType == type
        ? cast
        : new Operand(body.Values.Narrowed(cast), cast.Span);

    private Operand Apply(Operand left, BinaryOperator op, Operand right) => body.Operators.Apply(left, op, right, span);

    // C#'s binary numeric promotion; Empty if there is none.
    private TypeCode Promote(Operand left, Operand right)
    {
        TypeCode widest = (TypeCode)Math.Max(Math.Max((int)CodeOf(left), (int)CodeOf(right)), (int)TypeCode.Int32);
        bool IsSigned(Operand operand) => !Runtime.DotNet.Numbers.IsUnsigned(CodeOf(operand)) && operand.Constant is not (int and >= 0 or long and >= 0L);
        return widest is not (TypeCode.UInt32 or TypeCode.UInt64) || !(IsSigned(left) || IsSigned(right)) ? widest
            : widest == TypeCode.UInt32 ? TypeCode.Int64
            : TypeCode.Empty;
    }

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
        GftType underlying = (type as ImportedType)?.Underlying ?? GftType.Int;
        bool Is(Operand operand, GftType wanted) => Conversions.IsStandard(new ValueArgument(body.Moves.TypeOf(operand), operand.Constant), wanted);
        GftType? result = op switch
        {
            BinaryOperator.Add or BinaryOperator.Subtract when Is(left, type) && Is(right, underlying) => type,
            BinaryOperator.Add when Is(left, underlying) && Is(right, type) => type,
            _ when !Is(left, type) || !Is(right, type) => null,
            BinaryOperator.Subtract => underlying,
            _ => op.IsComparison() ? GftType.Bool : op.IsBitwise() ? type : null,
        };
        if (result is null)
        {
            return null;
        }

        Operand value = Apply(Cast(left, underlying), op, Cast(right, underlying));
        return op.IsComparison() ? value : Cast(value, result);
    }
}
