using Gft.Compiler.Interop;
using Gft.Compiler.Interop.Overloads;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.DotNet;
using Gft.Runtime.DotNet;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Compiler.Typing;

/// <summary>The value that <c>x op= y</c>, <c>x++</c> or <c>x--</c> stores. As in C#, it is narrowed to the type of <c>x</c> again.</summary>
internal sealed class CompoundOperators(BodyTyper body)
{
    public Operand Combine(Operand current, BinaryOperator op, Func<Operand> evaluate, Span span)
    {
        Operand right = evaluate();
        GftType type = body.Moves.TypeOf(current);
        GftType other = body.Moves.TypeOf(right);
        if (other is DynType && NumericTypes.IsMachineNumber(type))
        {
            return body.Operators.Apply(current with { Constant = OperandRole.Compound }, op, right, span);
        }

        bool takesNull = current.Variable.BaseType is NullableType;
        Operand result = body.Operators.Apply(current with { Constant = null }, op, right, span, takesNull);
        if (type is DynType)
        {
            // Only the store knows the type of a member or element.
            return result with { Constant = OperandRole.Compound };
        }

        bool isOffset = right.Constant is int
            && type.NonNull is PrimitiveType { Kind: Primitive.Byte or Primitive.Char };
        bool rightFits = Conversions.IsStandard(new ValueArgument(other.NonNull, right.Constant), type.NonNull);
        return op.IsShift() || isOffset || rightFits ? Narrow(result, type.NonNull, span) : result;
    }

    public Operand Step(Operand current, BinaryOperator op, Span span)
    {
        GftType type = body.Moves.TypeOf(current);
        if (LiftedOperators.IsNullableValue(type))
        {
            return new LiftedOperators(body).IfPresent(
                current, span, value => Step(value, op, span), () => body.Values.Null(span));
        }

        bool isUp = op == BinaryOperator.Add;
        if (type is DynType || type == GftType.String)
        {
            // Through subtraction, so that `d++` on a string fails rather than appends.
            Operand amount = body.Values.Literal(isUp ? -1 : 1, span) with { Constant = OperandRole.Step };
            return body.Operators.Apply(
                current with { Constant = OperandRole.Compound }, BinaryOperator.Subtract, amount, span);
        }

        bool mayDefineIt = type.NonNull is ClrType && !CompilerTypes.Instance.IsNumberOrEnum(type);
        Operation operation = isUp ? Operation.Increment : Operation.Decrement;
        if (mayDefineIt && new ClrOperators(body).UserDefined(operation, [current], span) is { } stepped)
        {
            return stepped;
        }

        return Combine(current, op, () => body.Values.Literal(1, span), span);
    }

    private Operand Narrow(Operand result, GftType type, Span span)
    {
        GftType actual = body.Moves.TypeOf(result);
        if (actual.NonNull == type
            || !NumericTypes.IsMachineNumber(type)
            || !NumericTypes.IsMachineNumber(actual.NonNull))
        {
            return result;
        }

        GftType wanted = actual is NullableType ? type.OrNull() : type;
        bool areOwn = type is PrimitiveType && actual.NonNull is PrimitiveType;
        return result with
        {
            Variable = areOwn
                ? body.Values.CopyAs(result.Variable, wanted, span)
                : body.DotNet.ConvertExplicitly(result, wanted, span) ?? result.Variable,
        };
    }
}
