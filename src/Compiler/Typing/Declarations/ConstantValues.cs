using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Works out constant expressions, with the operators that the run time uses. See <see cref="NumberConstants"/> for what a constant is.</summary>
internal static class ConstantValues
{
    public static object Of(LiteralExpression literal)
    {
        if (literal.Value is double real)
        {
            string digits = literal.Span.Text.Replace("_", "", StringComparison.Ordinal).TrimEnd('d', 'D');
            return RealConstant.Parse(digits, real);
        }

        bool mayBeUnsigned = literal.Value is long && literal.Span.Text[^1] is not ('l' or 'L');
        return mayBeUnsigned ? AsUnsigned(literal.Value) : literal.Value;
    }

    public static GftType TypeOf(object constant, ReferenceSet references)
    {
        object value = NumberConstants.ValueOf(constant);
        bool isOwn = value is int or long or double or bool or char or byte or string;
        return isOwn ? GftType.Of(value) : references.SystemType(value.GetType().Name);
    }

    public static object Cast(object number, GftType type) =>
        Numbers.Cast(NumberConstants.ValueOf(number), Numbers.TypeOf(NumericTypes.KindOf(type)));

    /// <summary>A number that is cast to a whole type is still a constant; null for anything else.</summary>
    public static object? Whole(object? constant, GftType type) =>
        IsNumber(constant) && constant is not decimal && NumericTypes.KindOf(type).IsWhole()
            ? Cast(constant, type)
            : null;

    /// <summary>The value of an operator that applies; null unless the operand is a constant number.</summary>
    public static object? Fold(UnaryOperator op, object? operand) => IsNumber(operand) ? Apply(op, operand) : null;

    public static object? Fold(object? left, BinaryOperator op, object? right)
    {
        if (!IsNumber(left) || !IsNumber(right))
        {
            return null;
        }

        // That fails when the program runs.
        bool dividesByZero = op is BinaryOperator.Divide or BinaryOperator.Remainder
            && Cast(right, GftType.Double) is 0.0;
        return dividesByZero ? null : Apply(left, op, right);
    }

    /// <summary>Throws as the operator would when the program runs.</summary>
    public static object Apply(UnaryOperator op, object operand) => (op, operand) switch
    {
        (UnaryOperator.Negate, RealConstant real) => new RealConstant(-real.Value, -real.Rounded, -real.Exact),
        (UnaryOperator.Plus, RealConstant or UnsignedLiteral) => operand,
        _ => Unboxed(DynArithmetic.Apply(op, Boxed(operand), "")),
    };

    /// <summary>Throws as the operator would when the program runs.</summary>
    public static object Apply(object left, BinaryOperator op, object right)
    {
        object result = Unboxed(
            DynArithmetic.Apply(op, Boxed(left), Boxed(right), "", WrittenOperands.Of(left, right)));
        if (result is double real)
        {
            return InEachType(real, AsReal(left), op, AsReal(right));
        }

        return WorksInUnsigned(left, op, right) ? AsUnsigned(result) : result;
    }

    // Then a result that fits a uint is the one that C# gets.
    private static bool WorksInUnsigned(object left, BinaryOperator op, object right) => op.IsShift()
        ? (left, right) is (UnsignedLiteral, >= 0 and < 32)
        : (left, right) is (UnsignedLiteral, UnsignedLiteral or >= 0) or ( >= 0, UnsignedLiteral);

    private static object AsUnsigned(object number) =>
        number is long whole and >= 0 and <= uint.MaxValue ? new UnsignedLiteral((uint)whole) : number;

    private static bool IsNumber([NotNullWhen(true)] object? constant) =>
        constant is not null && Numbers.KindOf(NumberConstants.ValueOf(constant).GetType()) != NumberKind.None;

    private static Dyn Boxed(object constant) => Dyn.FromObject(NumberConstants.ValueOf(constant));

    private static object Unboxed(Dyn value) =>
        Dyn.ToObject(value) ?? throw new ArgumentException("No constant is null.", nameof(value));

    private static RealConstant AsReal(object number)
    {
        object value = NumberConstants.ValueOf(number);
        return NumberConstants.AsReal(value is float single ? (double)single : number) ?? new RealConstant(
            (double)Numbers.Cast(value, typeof(double)),
            (float)Numbers.Cast(value, typeof(float)),
            (decimal)Numbers.Cast(value, typeof(decimal)));
    }

    // Where a decimal is wanted, `1.10 * 3` is 3.30, as if each literal had C#'s suffix.
    private static RealConstant InEachType(double value, RealConstant left, BinaryOperator op, RealConstant right)
    {
        float rounded = Compute(left.Rounded, op, right.Rounded);
        try
        {
            return new RealConstant(
                value, rounded, (left.Exact, right.Exact) is ({ } a, { } b) ? Compute(a, op, b) : null);
        }
        catch (ArithmeticException)
        {
            return new RealConstant(value, rounded, null);
        }
    }

    private static T Compute<T>(T a, BinaryOperator op, T b)
        where T : INumber<T> => op switch
        {
            BinaryOperator.Add => a + b,
            BinaryOperator.Subtract => a - b,
            BinaryOperator.Multiply => a * b,
            BinaryOperator.Divide => a / b,
            BinaryOperator.Remainder => a % b,
            _ => throw new ArgumentOutOfRangeException(nameof(op)),
        };
}
