using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Interop.Overloads;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Operators on .NET values: on its numbers and enums, and those that a type defines.</summary>
internal sealed class ClrOperators(BodyTyper body)
{
    private static CompilerTypes Types => CompilerTypes.Instance;

    // The two enums list the operators in one order.
    public static Operation OperationOf(BinaryOperator op) => Operation.Addition + (int)op;

    public static Operation OperationOf(UnaryOperator op) => Operation.UnaryPlus + (int)op;

    public Operand? Unary(UnaryOperator op, Operand operand, Span span)
    {
        if (NumericTypes.IsMachineNumber(body.Moves.TypeOf(operand)))
        {
            return new NumberOperators(body, span).Unary(op, operand);
        }

        return UserDefined(OperationOf(op), [operand], span)
            ?? (AsNumbers(OperationOf(op), [operand], span) is [var number] ? body.Operators.Apply(op, number, span) : null);
    }

    public Operand? Binary(Operand left, BinaryOperator op, Operand right, Span span)
    {
        (GftType a, GftType b) = (body.Moves.TypeOf(left), body.Moves.TypeOf(right));
        bool isDynamic = a is DynType || b is DynType;
        if (op > BinaryOperator.GreaterOrEqual
            || a is ErrorType
            || b is ErrorType
            || (op.IsEquality() && isDynamic))
        {
            return null;
        }

        if (isDynamic && NumericTypes.IsMachineNumber(a is DynType ? b : a))
        {
            return body.Operators.Emit(left, op, right, GftType.Dyn, span);
        }

        if (NumericTypes.IsMachineNumber(a) && NumericTypes.IsMachineNumber(b))
        {
            return new NumberOperators(body, span).Binary(left, op, right);
        }

        if (UserDefined(OperationOf(op), [left, right], span) is { } result)
        {
            return result;
        }

        if (isDynamic)
        {
            // Several operators may take the Dyn, as for `aDateTime - d`, and its value chooses among them.
            bool mayDefineIt = new[] { a, b }
                .OfType<ImportedType>()
                .Any(type => type.Operators(OperationOf(op).MethodName()).Any());
            return mayDefineIt ? body.Operators.Emit(left, op, right, GftType.Dyn, span) : null;
        }

        bool comparesAlike = op.IsEquality() && a == b;
        return !comparesAlike && AsNumbers(OperationOf(op), [left, right], span) is [var first, var second]
            ? body.Operators.Apply(first, op, second, span)
            : null;
    }

    /// <summary>Null, with nothing emitted, unless the operands' types define one best operator.</summary>
    public Operand? UserDefined(Operation operation, Operand[] operands, Span span)
    {
        ValueArgument[] arguments = Array.ConvertAll(operands, Describe);
        IEnumerable<ClrMember> operators = arguments.Select(argument => argument.Type.NonNull).OfType<ImportedType>()
            .SelectMany(type => type.Operators(operation.MethodName()))
            .DistinctBy(member => (member.Owner, member.SignatureKey));
        if (new OverloadResolver([], arguments).Best(operators) is not [{ Member: var chosen }])
        {
            return null;
        }

        // Two references can be compared even if the operator takes no null.
        bool refusesNull = arguments.Zip(chosen.Parameters)
            .Any(pair => pair.First.Type is NullableType && pair.Second.Type is not NullableType);
        if (refusesNull && operation is Operation.Equality or Operation.Inequality)
        {
            return null;
        }

        Need need = new(span, "the operator");
        Variable Pass(Operand operand, ClrParameter parameter) =>
            body.Operands.TakeLast(operand, parameter.Type, need);
        return body.DotNet.Steps.Operator(chosen, [.. operands.Zip(chosen.Parameters, Pass)], chosen.Result, span);
    }

    private ValueArgument Describe(Operand operand) => new(body.Moves.TypeOf(operand), operand.Constant);

    // A type with no such operator may convert to a number that has one.
    private Operand[]? AsNumbers(Operation operation, Operand[] operands, Span span)
    {
        Source<GftType>[] sources = Array.ConvertAll(operands, operand => Describe(operand).Source);
        if (Array.TrueForAll(sources, source => Types.IsNumberOrEnum(source.Type.NonNull))
            || Array.Exists(sources, source => source.Type is NullableType || !source.Type.IsUnrestricted))
        {
            return null;
        }

        GftType TypeOf(NumberKind kind) => NumericTypes.TypeOf(kind, body.Program.References);
        NumberKind promoted = Types.PromoteConverted(operation, sources, TypeOf);
        Operand Converted(Operand operand, int position)
        {
            GftType type = operation.IsShift() && position == 1 ? GftType.Int : TypeOf(promoted);
            return new Operand(
                body.Operands.TakeLast(operand, type, new Need(span, "the operator")), operand.Span);
        }

        return promoted == NumberKind.None ? null : [.. operands.Select(Converted)];
    }
}
