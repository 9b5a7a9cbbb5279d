using System.Diagnostics;
using System.Numerics;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Runtime.DotNet;

/// <summary>The operators on boxed numbers that are already promoted. A shift counts by an <c>int</c>.</summary>
[StackTraceHidden]
internal static class BoxedArithmetic
{
    public static object Apply(Operation operation, object operand) => operation switch
    {
        Operation.UnaryPlus => operand,
        Operation.OnesComplement => Apply(operand, Operation.ExclusiveOr, Numbers.Cast(-1, operand.GetType()), ""),
        _ => operand switch
        {
            float number => (object)-number,
            double number => -number,
            decimal number => -number,
            _ => Apply(Numbers.Cast(0, operand.GetType()), Operation.Subtraction, operand, ""),
        },
    };

    public static object Apply(object left, Operation operation, object right, string site) => left switch
    {
        int number => OnWhole(number, operation, right, site),
        uint number => OnWhole(number, operation, right, site),
        nint number => OnWhole(number, operation, right, site),
        nuint number => OnWhole(number, operation, right, site),
        long number => OnWhole(number, operation, right, site),
        ulong number => OnWhole(number, operation, right, site),
        float number => OnAny(number, operation, (float)right),
        double number => OnAny(number, operation, (double)right),
        _ => OnAny((decimal)left, operation, (decimal)right),
    };

    private static object OnWhole<T>(T a, Operation operation, object right, string site)
        where T : struct, IBinaryInteger<T> => operation switch
        {
            Operation.LeftShift => a << (int)right,
            Operation.RightShift => a >> (int)right,
            Operation.UnsignedRightShift => a >>> (int)right,
            Operation.BitwiseAnd => a & (T)right,
            Operation.BitwiseOr => a | (T)right,
            Operation.ExclusiveOr => a ^ (T)right,
            Operation.Division or Operation.Modulus => Divide(a, operation, (T)right, site),
            _ => OnAny(a, operation, (T)right),
        };

    // As in Arithmetic: zero is GFT2005, and the smallest value over -1 wraps.
    private static object Divide<T>(T a, Operation operation, T b, string site)
        where T : struct, IBinaryInteger<T>
    {
        if (T.IsZero(b))
        {
            throw Failures.DivisionByZero(site);
        }

        bool isMinusOne = T.IsNegative(b) && b == T.AllBitsSet;
        return isMinusOne ? OnAny(-a, operation, T.One) : OnAny(a, operation, b);
    }

    private static object OnAny<T>(T a, Operation operation, T b)
        where T : struct, INumber<T> => operation switch
        {
            Operation.Addition => a + b,
            Operation.Subtraction => a - b,
            Operation.Multiply => a * b,
            Operation.Division => a / b,
            Operation.Modulus => a % b,
            Operation.Equality => a == b,
            Operation.Inequality => a != b,
            Operation.LessThan => a < b,
            Operation.LessThanOrEqual => a <= b,
            Operation.GreaterThan => a > b,
            Operation.GreaterThanOrEqual => a >= b,
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };
}
