using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Compiler.Typing.Relationships;
using Gft.Runtime.DotNet;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Compiler.Typing;

/// <summary>C#'s unary and binary operators, on values and on <c>Dyn</c>.</summary>
internal sealed class OperatorTyper(BodyTyper body)
{
    private Flow Flow => body.Flow;

    private LiftedOperators Lifted => new(body);

    public Operand Unary(UnaryExpression unary, GftType? expected)
    {
        if (Conditions.Branches(unary))
        {
            return body.Conditions.AsValue(unary);
        }

        Operand operand = EvaluateOperand(unary.Operand, expected);
        bool lifts = expected is NullableType && LiftedOperators.IsNullableValue(body.Moves.TypeOf(operand));
        return lifts
            ? Lifted.Unary(unary.Operator, operand, unary.Span)
            : Apply(unary.Operator, operand, unary.Span);
    }

    public Operand Apply(UnaryOperator op, Operand operand, Span span)
    {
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
        body.Decisions.Follow(source, result.Variable, isNegated: true, isSameResult: source.Name is null);
        body.Moves.Release(operand);
        return result with { Constant = ConstantValues.Fold(op, operand.Constant) };
    }

    public Operand Binary(BinaryExpression binary, GftType? expected)
    {
        if (Conditions.Branches(binary))
        {
            return body.Conditions.AsValue(binary);
        }

        if (new UnionTests(body).Find(binary) is { } test)
        {
            return body.Conditions.AsValue(test);
        }

        BinaryOperator op = binary.Operator;
        bool operandsTakeNull = op.IsComparison() || op == BinaryOperator.Coalesce;
        GftType? context = operandsTakeNull ? LiftedOperators.AnyNullable : expected;
        Operand left = EvaluateOperand(binary.Left, context);
        if (op == BinaryOperator.Coalesce)
        {
            return body.Conditions.Coalesce(
                left, () => body.Expressions.Evaluate(binary.Right, expected), binary.Span, expected);
        }

        // The arms of `price * (isMember ? 0.90 : 1.00)` are decimals.
        GftType beside = body.Moves.TypeOf(left).NonNull;
        bool guidesArms = binary.Right is ConditionalExpression
            && NumericTypes.KindOf(beside) == NumberKind.Decimal;
        Operand right = guidesArms
            ? body.Expressions.Evaluate(binary.Right, beside)
            : EvaluateOperand(binary.Right, context);
        return Apply(left, op, right, binary.Span, takesNull: context is NullableType);
    }

    /// <summary>Applies an operator that evaluates both operands, and releases them.</summary>
    /// <param name="takesNull">The result may be null, so an operand may be.</param>
    public Operand Apply(Operand left, BinaryOperator op, Operand right, Span span, bool takesNull = false)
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

        GftType? type = op.IsEquality() ? EqualityType(a, b) : OperandType(a, op, b);
        if (type is null && takesNull && LiftedOperators.Lifts(a, b))
        {
            return Lifted.Binary(left, op, right, span);
        }

        if (a is ErrorType || b is ErrorType || type is null)
        {
            return Refuse(op.Spelling(), span, left, right);
        }

        return Emit(left, op, right, type, span);
    }

    /// <summary>Emits an operator that is known to work in <paramref name="type"/>, and releases the operands.</summary>
    public Operand Emit(Operand left, BinaryOperator op, Operand right, GftType type, Span span)
    {
        bool isPlain = op.IsEquality()
            && type is DynType
            && IsPlainEquality(body.Moves.TypeOf(left), body.Moves.TypeOf(right));
        string? written = type is DynType && !isPlain ? WrittenOperands.Of(left.Constant, right.Constant) : null;
        Variable first = At(left, type, span);
        Variable second = At(right, op.IsShift() && type is not DynType ? GftType.Int : type, span);
        Binary Step(Variable variable) =>
            new(span, variable, first, op, second, type) { IsPlainEquality = isPlain, Written = written };
        Operand result = Flow.Compute(op.IsComparison() ? GftType.Bool : type, span, Step);
        body.Moves.Release(left, right);
        if (type == GftType.Bool && op.IsEquality() && (right.Constant ?? left.Constant) is bool literal)
        {
            bool isNegated = literal != (op == BinaryOperator.Equal);
            body.Decisions.Follow(right.Constant is null ? second : first, result.Variable, isNegated, isSameResult: false);
        }

        bool isFolded = type is PrimitiveType { IsNumeric: true } && (body.IsPrecise || !op.IsComparison());
        return isFolded ? result with { Constant = ConstantValues.Fold(left.Constant, op, right.Constant) } : result;
    }

    // Such a comparison runs no .NET code.
    private static bool IsPlainEquality(GftType a, GftType b)
    {
        static bool IsIdentity(GftType type) => type is NullType || type.ObjectPart is not null;
        static bool IsOwn(GftType type) => type.NonNull is not (DynType or ClrType);
        return IsIdentity(a) || IsIdentity(b) || (IsOwn(a) && IsOwn(b));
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

    // Only whether null is welcome reaches into an operand, and only into one that is an operator too.
    private Operand EvaluateOperand(Expression operand, GftType? expected)
    {
        bool isOperator = operand is UnaryExpression or BinaryExpression { Operator: not BinaryOperator.Coalesce };
        return body.Expressions.Evaluate(operand, isOperator ? expected as NullableType : null);
    }

    private Variable At(Operand operand, GftType type, Span span) =>
        type is DynType ? body.Values.AsDyn(operand) : body.Values.Convert(operand, type, new Need(span, "the operator"));

    private Operand Refuse(string op, Span span, params Operand[] operands)
    {
        List<GftType> types = [.. operands.Select(body.Moves.TypeOf)];
        int nullable = types.FindIndex(
            type => type is NullableType { Inner: PrimitiveType or ClrType { IsValueType: true } });
        if (nullable >= 0 && op is not ("==" or "!="))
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
