using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>C#'s operators and conversions on nullable values: each works on the values if all are there.</summary>
internal sealed class LiftedOperators(BodyTyper body)
{
    /// <summary>What an operand is wanted as where any type will do, and so will null.</summary>
    public static GftType AnyNullable { get; } = new NullableType(GftType.Dyn);

    public static bool IsNullableValue(GftType type) => type is NullableType && ClrSubtyping.IsValueType(type);

    public static bool Lifts(GftType a, GftType b) =>
        (a is NullableType || b is NullableType) && ClrSubtyping.IsValueType(a) && ClrSubtyping.IsValueType(b);

    public Operand Unary(UnaryOperator op, Operand operand, Span span) =>
        IfPresent(operand, span, value => body.Operators.Apply(op, value, span), () => body.Values.Null(span));

    public Operand Binary(Operand left, BinaryOperator op, Operand right, Span span)
    {
        Operand Absent() => WithNull(left, op, right, span);
        Operand WithLeft(Operand first) =>
            IfPresent(right, span, second => body.Operators.Apply(first, op, second, span), Absent);
        return IfPresent(left, span, WithLeft, Absent);
    }

    /// <summary>The one result if the operand has a value, which is given without its <c>?</c>, and the other if it is null.</summary>
    public Operand IfPresent(Operand operand, Span span, Func<Operand, Operand> present, Func<Operand> absent)
    {
        if (body.Moves.TypeOf(operand) is not NullableType { Inner: var inner })
        {
            return present(operand);
        }

        // The test is of a copy, so that it teaches nothing about the program's own variable.
        Operand copy = new(body.Values.Snapshot(operand.Variable, span), operand.Span);
        Operand Present() => present(new Operand(body.Values.CopyAs(copy.Variable, inner, span), operand.Span));
        Scope outer = body.Flow.Scope;
        return body.Expressions
            .Select(body.Patterns.TestNull(copy, span).Negated, outer, span, null, Present, absent);
    }

    private Operand WithNull(Operand left, BinaryOperator op, Operand right, Span span)
    {
        if (op.IsEquality())
        {
            return body.Operators.Emit(left, op, right, GftType.Dyn, span);
        }

        if (op.IsComparison())
        {
            return body.Values.Literal(false, span);
        }

        if (op is not (BinaryOperator.And or BinaryOperator.Or) || body.Moves.TypeOf(left).NonNull != GftType.Bool)
        {
            return body.Values.Null(span);
        }

        // `null & false` is false, and `null | true` is true.
        Operand Decisive() => body.Values.Literal(op == BinaryOperator.Or, span);
        Operand Decides(Operand operand) =>
            body.Operators.Emit(operand, BinaryOperator.Equal, Decisive(), GftType.Dyn, span);
        Operand isDecided = body.Operators.Apply(Decides(left), BinaryOperator.Or, Decides(right), span);
        Scope outer = body.Flow.Scope;
        return body.Expressions
            .Select(body.Conditions.Test(isDecided), outer, span, null, Decisive, () => body.Values.Null(span));
    }
}
