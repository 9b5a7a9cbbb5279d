using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Relationships;

namespace Gft.Compiler.Typing;

/// <summary>C#'s unary and binary operators, on values and on <c>Dyn</c>.</summary>
internal sealed class OperatorTyper(BodyTyper body)
{
    private Flow Flow => body.Flow;

    public Operand Unary(UnaryExpression unary)
    {
        if (Conditions.Branches(unary))
        {
            return body.Conditions.AsValue(unary);
        }

        (UnaryOperator op, Span span) = (unary.Operator, unary.Span);
        Operand operand = body.Expressions.Evaluate(unary.Operand);
        GftType actual = body.Moves.TypeOf(operand);
        GftType? type = (op, actual) switch
        {
            (UnaryOperator.Not, _) => actual is DynType || actual == GftType.Bool ? GftType.Bool : null,
            (_, DynType) => actual,
            (UnaryOperator.Complement, PrimitiveType { IsIntegral: true }) or (not UnaryOperator.Complement, PrimitiveType { IsNumeric: true }) => Promote(actual, GftType.Int),
            _ => null,
        };
        if (type is null)
        {
            return (actual is ClrType ? body.DotNet.Unary(op, operand, span) : null) ?? Refuse(op.Spelling(), span, operand);
        }

        Variable source = At(operand, type, span);
        Operand result = Flow.Compute(type, span, variable => new Unary(span, variable, op, source, type));
        body.Decisions.Negate(result.Variable, source);
        body.Moves.Release(operand);
        return op != UnaryOperator.Negate ? result : result with { Constant = operand.Constant switch { int number => -number, double real => (object)-real, _ => null } };
    }

    public Operand Binary(BinaryExpression binary, GftType? expected)
    {
        if (Conditions.Branches(binary))
        {
            return body.Conditions.AsValue(binary);
        }

        Operand left = body.Expressions.Evaluate(binary.Left);
        return binary.Operator == BinaryOperator.Coalesce
            ? body.Conditions.Coalesce(left, () => body.Expressions.Evaluate(binary.Right, expected), binary.Span, expected)
            : Apply(left, binary.Operator, body.Expressions.Evaluate(binary.Right), binary.Span);
    }

    /// <summary>Applies an operator that evaluates both operands, and releases them.</summary>
    public Operand Apply(Operand left, BinaryOperator op, Operand right, Span span)
    {
        (GftType a, GftType b) = (body.Moves.TypeOf(left), body.Moves.TypeOf(right));
        if (op == BinaryOperator.Add && (a.NonNull == GftType.String || b.NonNull == GftType.String))
        {
            return new Concatenation(body).Append(left, right, new TextPart(right.Variable), span);
        }

        if (a is SetType set && new Sets(body, span).Binary(left, set, op, right) is { } changed)
        {
            return changed;
        }

        if (a.NonNull is not SetType && b.NonNull is not SetType && (a.NonNull is ClrType || b.NonNull is ClrType) && body.DotNet.Binary(left, op, right, span) is { } overloaded)
        {
            return overloaded;
        }

        if (a is ErrorType || b is ErrorType || (op.IsEquality() ? EqualityType(a, b) : OperandType(a, op, b)) is not { } type)
        {
            return Refuse(op.Spelling(), span, left, right);
        }

        (Variable first, Variable second) = (At(left, type, span), At(right, op.IsShift() && type is not DynType ? GftType.Int : type, span));
        Operand result = Flow.Compute(op.IsComparison() ? GftType.Bool : type, span, variable => new Binary(span, variable, first, op, second, type));
        body.Moves.Release(left, right);
        return result;
    }

    private static PrimitiveType Promote(GftType a, GftType b) =>
        a == GftType.Double || b == GftType.Double ? GftType.Double : a == GftType.Long || b == GftType.Long ? GftType.Long : GftType.Int;

    private static GftType? OperandType(GftType a, BinaryOperator op, GftType b)
    {
        static bool IsCount(GftType type) => type is DynType or PrimitiveType { Kind: <= Primitive.Int };
        bool Fits(GftType type) => type is DynType || (op.IsShift() || op.IsBitwise() ? type is PrimitiveType { IsIntegral: true } : type is PrimitiveType { IsNumeric: true });
        bool isDynamic = a is DynType || b is DynType;
        if (op.IsBitwise() && (a == GftType.Bool || b == GftType.Bool))
        {
            return isDynamic ? GftType.Dyn : a == b ? a : null;
        }

        // A Dyn operand of `+` may be a string, beside which anything fits.
        return isDynamic && op == BinaryOperator.Add ? GftType.Dyn
            : !Fits(a) || !(op.IsShift() ? IsCount(b) : Fits(b)) ? null
            : isDynamic ? GftType.Dyn
            : Promote(a, op.IsShift() ? GftType.Int : b);
    }

    private static GftType? EqualityType(GftType a, GftType b) => (a, b) switch
    {
        (PrimitiveType { IsNumeric: true }, PrimitiveType { IsNumeric: true }) => Promote(a, b),
        _ when a == b && (a == GftType.Bool || a == GftType.String || a.NonNull is FixedType or ArrayType) => a,
        (DynType or NullType, _) or (_, DynType or NullType) => GftType.Dyn,
        _ when a.ObjectPart is not null || b.ObjectPart is not null => a.ObjectPart is not null && b.ObjectPart is not null ? GftType.Dyn : null,
        _ when ExpressionTyper.Unify(a, b) is { } common => common.NonNull is FixedType or ArrayType ? common : GftType.Dyn,
        _ => Assertions.MayBe(a, b) ? GftType.Dyn : null,
    };

    private Variable At(Operand operand, GftType type, Span span) =>
        type is DynType ? body.Values.AsDyn(operand) : body.Values.Convert(operand, type, new Need(span, "the operator"));

    private Operand Refuse(string op, Span span, params Operand[] operands)
    {
        List<GftType> types = [.. operands.Select(body.Moves.TypeOf)];
        if (types.FindIndex(type => type is NullableType { Inner: PrimitiveType }) is var nullable and >= 0 && op is not ("==" or "!="))
        {
            body.Mismatches.ReportNullable(operands[nullable], $"`{op}` needs a value");
        }
        else if (!types.Exists(type => type is ErrorType))
        {
            body.Report(Code.TypeMismatch, span, $"`{op}` does not apply to {string.Join(" and ", types.Select(type => $"`{type}`"))}");
        }

        body.Moves.Release(operands);
        return Flow.Failed(span);
    }
}
