using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Interop.Overloads;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Operators on .NET values: on its numbers and enums, and those that a type defines.</summary>
internal sealed class ClrOperators(BodyTyper body)
{
    private static readonly string[] UnaryNames = ["UnaryPlus", "UnaryNegation", "LogicalNot", "OnesComplement"];

    private static readonly string[] BinaryNames =
    [
        "Addition", "Subtraction", "Multiply", "Division", "Modulus", "LeftShift", "RightShift", "UnsignedRightShift", "BitwiseAnd", "BitwiseOr", "ExclusiveOr",
        "Equality", "Inequality", "LessThan", "LessThanOrEqual", "GreaterThan", "GreaterThanOrEqual",
    ];

    public Operand? Unary(UnaryOperator op, Operand operand, Span span) => NumericTypes.IsMachineNumber(body.Moves.TypeOf(operand))
        ? new NumberOperators(body, span).Unary(op, operand)
        : UserDefined(UnaryNames[(int)op], [operand], span, mayRefuseNull: true);

    public Operand? Binary(Operand left, BinaryOperator op, Operand right, Span span)
    {
        (GftType a, GftType b) = (body.Moves.TypeOf(left), body.Moves.TypeOf(right));
        if ((int)op >= BinaryNames.Length || a is ErrorType || b is ErrorType || (op.IsEquality() && (a is DynType || b is DynType)))
        {
            return null;
        }

        return (a is DynType || NumericTypes.IsMachineNumber(a)) && (b is DynType || NumericTypes.IsMachineNumber(b))
            ? new NumberOperators(body, span).Binary(left, op, right)
            : UserDefined(BinaryNames[(int)op], [left, right], span, mayRefuseNull: !op.IsEquality());
    }

    /// <param name="mayRefuseNull">If false, an operator that takes no null is passed over for an operand that may be null.</param>
    private Operand? UserDefined(string name, Operand[] operands, Span span, bool mayRefuseNull)
    {
        ValueArgument[] arguments = [.. operands.Select(operand => new ValueArgument(body.Moves.TypeOf(operand), operand.Constant))];
        IEnumerable<ClrMember> operators = arguments.Select(argument => argument.Type.NonNull).OfType<ImportedType>()
            .SelectMany(type => type.Operators($"op_{name}")).DistinctBy(member => (member.Owner, member.SignatureKey));
        if (new OverloadResolver([], arguments).Best(operators) is not [{ Member: var chosen }]
            || (!mayRefuseNull && arguments.Zip(chosen.Parameters).Any(pair => pair.First.Type is NullableType && pair.Second.Type is not NullableType)))
        {
            return null;
        }

        Need need = new(span, "the operator");
        return body.DotNet.Steps.Operator(chosen, [.. operands.Zip(chosen.Parameters, (operand, parameter) => body.Operands.TakeLast(operand, parameter.Type, need))], chosen.Result, span);
    }
}
