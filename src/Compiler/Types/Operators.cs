// Syntax and GFTIL share the operators. Their namespace is part of the public API, so the back end knows them by these names.
global using static Gft.Compiler.Syntax.Operators;
global using BinaryOperator = Gft.Compiler.Syntax.BinaryOperator;
global using UnaryOperator = Gft.Compiler.Syntax.UnaryOperator;

namespace Gft.Compiler.Syntax;

public enum UnaryOperator
{
    Plus,
    Negate,
    Not,
    Complement,
}

public enum BinaryOperator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    UnsignedShiftRight,
    And,
    Or,
    Xor,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    AndAlso,
    OrElse,
    Coalesce,
}

public static class Operators
{
    private static readonly string[] UnarySpellings = ["+", "-", "!", "~"];

    private static readonly string[] BinarySpellings =
        ["+", "-", "*", "/", "%", "<<", ">>", ">>>", "&", "|", "^", "==", "!=", "<", "<=", ">", ">=", "&&", "||", "??"];

    public static string Spelling(this UnaryOperator op) => UnarySpellings[(int)op];

    public static string Spelling(this BinaryOperator op) => BinarySpellings[(int)op];

    public static bool IsShift(this BinaryOperator op) => op is >= BinaryOperator.ShiftLeft and <= BinaryOperator.UnsignedShiftRight;

    public static bool IsBitwise(this BinaryOperator op) => op is >= BinaryOperator.And and <= BinaryOperator.Xor;

    public static bool IsEquality(this BinaryOperator op) => op is BinaryOperator.Equal or BinaryOperator.NotEqual;

    public static bool IsComparison(this BinaryOperator op) => op is >= BinaryOperator.Equal and <= BinaryOperator.GreaterOrEqual;
}
