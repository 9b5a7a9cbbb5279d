namespace Gft.Runtime.DotNet.Rules;

/// <summary>The operators that .NET types can have.</summary>
internal enum Operation
{
    Addition,
    Subtraction,
    Multiply,
    Division,
    Modulus,
    LeftShift,
    RightShift,
    UnsignedRightShift,
    BitwiseAnd,
    BitwiseOr,
    ExclusiveOr,
    Equality,
    Inequality,
    LessThan,
    LessThanOrEqual,
    GreaterThan,
    GreaterThanOrEqual,
    UnaryPlus,
    UnaryNegation,
    LogicalNot,
    OnesComplement,
    Increment,
    Decrement,
}

internal static class Operations
{
    private static readonly string[] Symbols =
    [
        "+", "-", "*", "/", "%", "<<", ">>", ">>>", "&", "|", "^", "==", "!=", "<", "<=", ">", ">=",
        "+", "-", "!", "~", "++", "--",
    ];

    public static string Symbol(this Operation operation) => Symbols[(int)operation];

    /// <summary>The name of the method that defines the operator for a type.</summary>
    public static string MethodName(this Operation operation) => $"op_{operation}";

    public static bool IsShift(this Operation operation) =>
        operation is >= Operation.LeftShift and <= Operation.UnsignedRightShift;

    public static bool IsBitwise(this Operation operation) =>
        operation is >= Operation.BitwiseAnd and <= Operation.ExclusiveOr;

    public static bool IsComparison(this Operation operation) =>
        operation is >= Operation.Equality and <= Operation.GreaterThanOrEqual;
}
