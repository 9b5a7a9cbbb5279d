using System.Diagnostics;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Runtime.DotNet;

/// <summary>The operators on a <c>Dyn</c> that holds one of .NET's other numbers, an enum, or a type that defines them.</summary>
[StackTraceHidden]
internal static class DotNetOperators
{
    public static Dyn Unary(Operation operation, Dyn a, string site)
    {
        object? result = Dyn.ToObject(a) switch
        {
            null => null,
            Enum value => operation == Operation.OnesComplement ? Complement(value) : null,
            var value when IsNumber(value) => OnNumber(operation, value),
            var value => OnOthers(operation, [new DynArgument(value)], default, site),
        };
        return result is null ? throw Failures.NoOperator(site, operation.Symbol(), a) : Dyn.FromObject(result);
    }

    public static Dyn Binary(Dyn a, Operation operation, Dyn b, string site, string? text)
    {
        WrittenOperands written = new(text);
        (object? left, object? right) = (Dyn.ToObject(a), Dyn.ToObject(b));
        object? result = written.IsStep(1)
            ? Step(left, isUp: b.AsInt < 0, site)
            : Apply(left, operation, right, written, site);
        if (result is null)
        {
            throw Failures.NoOperator(site, operation.Symbol(), a, b);
        }

        return Dyn.FromObject(
            written.IsCompound(0) && left is not null ? written.Fit(0, result, left.GetType()) : result);
    }

    /// <summary>Compares two values of which at least one is a .NET number, enum or struct. It never fails for want of an operator.</summary>
    public static bool AreEqual(Dyn a, Dyn b, string? text)
    {
        (object? left, object? right) = (Dyn.ToObject(a), Dyn.ToObject(b));
        if (left is null || right is null)
        {
            return false;
        }

        if (left is Enum && right is Enum)
        {
            return left.Equals(right);
        }

        WrittenOperands written = new(text);
        bool isOwnType = left.GetType() == right.GetType() && !IsNumber(left);
        object? verdict = isOwnType
            ? UserDefined(Operation.Equality, [left, right], written, "")
            : Apply(left, Operation.Equality, right, written, "");
        if (verdict is bool areEqual)
        {
            return areEqual;
        }

        if (IsNumber(left) && IsNumber(right))
        {
            // C# refuses `ulong == long` and `decimal == double`.
            Type common = left is float or double || right is float or double ? typeof(double) : typeof(decimal);
            return Numbers.Cast(left, common).Equals(Numbers.Cast(right, common));
        }

        return Callbacks.Guarded(
            (left, right), static pair => pair.left is ValueType && pair.left.Equals(pair.right));
    }

    private static bool IsNumber(object value) => Numbers.KindOf(value.GetType()) != NumberKind.None;

    private static NumberOperand OperandOf(DynArgument argument) =>
        new(Numbers.KindOf(argument.Source.Type), argument.Constant);

    private static object? Apply(
        object? left, Operation operation, object? right, WrittenOperands written, string site)
    {
        if (left is null || right is null)
        {
            return null;
        }

        (DynArgument first, DynArgument second) = (written.Argument(0, left), written.Argument(1, right));
        if (IsNumber(left) && IsNumber(right))
        {
            return Compute(NumberRules.Promote(OperandOf(first), operation, OperandOf(second)), operation, [first, second], site);
        }

        return OnEnums(first, operation, second, site) ?? OnOthers(operation, [first, second], written, site);
    }

    private static object? Step(object? value, bool isUp, string site)
    {
        WrittenOperands byOne = new(WrittenOperands.Of(null, 1));
        bool isOwnType = value is not (null or Enum) && !IsNumber(value);
        object? stepped = isOwnType
            ? UserDefined(isUp ? Operation.Increment : Operation.Decrement, [value], default, site)
            : null;
        return stepped ?? Apply(value, isUp ? Operation.Addition : Operation.Subtraction, 1, byOne, site);
    }

    private static object? OnNumber(Operation operation, object value) =>
        Compute(NumberRules.Promote(operation, Numbers.KindOf(value.GetType())), operation, [new DynArgument(value)], "");

    private static object? Compute(NumberKind kind, Operation operation, DynArgument[] operands, string site)
    {
        if (kind == NumberKind.None)
        {
            return null;
        }

        Type type = Numbers.TypeOf(kind);
        object? first = operands[0].ConvertTo(type, site);
        if (operands.Length == 1)
        {
            return first is null ? null : BoxedArithmetic.Apply(operation, first);
        }

        object? second = operands[1].ConvertTo(operation.IsShift() ? typeof(int) : type, site);
        return first is null || second is null ? null : BoxedArithmetic.Apply(first, operation, second, site);
    }

    private static object Complement(Enum value) =>
        Numbers.Cast(~(long)Numbers.Cast(value, typeof(long)), value.GetType());

    private static object? OnEnums(DynArgument left, Operation operation, DynArgument right, string site)
    {
        if ((left.Value as Enum ?? right.Value as Enum)?.GetType() is not { } type)
        {
            return null;
        }

        EnumOperand Describe(DynArgument operand) =>
            new(operand.Source.Type == type, operand.Constant is 0, OperandOf(operand));
        Type underlying = type.GetEnumUnderlyingType();
        NumberKind kind = Numbers.KindOf(underlying);
        EnumResult gives = NumberRules.OnEnum(Describe(left), operation, Describe(right), kind);
        if (gives == EnumResult.None)
        {
            return null;
        }

        return (Compute(NumberRules.Promote(Operation.UnaryPlus, kind), operation, [left, right], site), gives) switch
        {
            ({ } number, EnumResult.Enum) => Numbers.Cast(number, type),
            ({ } number, EnumResult.Underlying) => Numbers.Cast(number, underlying),
            var (result, _) => result,
        };
    }

    private static object? OnOthers(
        Operation operation, DynArgument[] operands, WrittenOperands written, string site)
    {
        if (UserDefined(operation, Array.ConvertAll(operands, operand => operand.Value), written, site) is { } result)
        {
            return result;
        }

        Source<Type>[] sources = Array.ConvertAll(operands, operand => operand.Source);
        NumberKind kind = ReflectedTypes.Instance.PromoteConverted(operation, sources, Numbers.TypeOf);
        return Callbacks.Guarded(operands, operands => Compute(kind, operation, operands, site));
    }

    // The result is a boxed Dyn if it is null, since null here means that there is no operator.
    private static object? UserDefined(Operation operation, object?[] values, WrittenOperands written, string site)
    {
        Type[] owners =
        [
            .. values.OfType<object>().Where(value => !IsNumber(value)).Select(value => value.GetType()),
        ];

        // The compiler does not expect an operator on Dyn to hand a function to .NET.
        if (owners.Length == 0 || Array.Exists(values, value => value is IDynFunction))
        {
            return null;
        }

        MethodGroup operators = ReflectedMembers.Of(owners[0]).Operators(operation, owners[^1]);
        if (operators.Best(values, written) is not [var chosen])
        {
            return null;
        }

        Dyn result = Callbacks.Guarded(values, values => chosen.Invoke(null, values, written, site));
        return Dyn.ToObject(result) ?? result;
    }
}
