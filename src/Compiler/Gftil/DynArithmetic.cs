using Gft.Runtime;

namespace Gft.Compiler.Gftil;

/// <summary>What each operator means on values that are already evaluated, for constants and the interpreter.</summary>
internal static class DynArithmetic
{
    public static Dyn Apply(UnaryOperator op, Dyn a, string site) => op switch
    {
        UnaryOperator.Plus => DynOperators.Plus(a, site),
        UnaryOperator.Negate => DynOperators.Negate(a, site),
        UnaryOperator.Not => DynOperators.Not(a, site),
        _ => DynOperators.Complement(a, site),
    };

    /// <param name="written">How the operands were written, as <see cref="Runtime.DotNet.WrittenOperands"/> tells it.</param>
    public static Dyn Apply(BinaryOperator op, Dyn a, Dyn b, string site, string? written = null) => op switch
    {
        BinaryOperator.Add => WrittenOperators.Add(a, b, site, written),
        BinaryOperator.Subtract => WrittenOperators.Subtract(a, b, site, written),
        BinaryOperator.Multiply => WrittenOperators.Multiply(a, b, site, written),
        BinaryOperator.Divide => WrittenOperators.Divide(a, b, site, written),
        BinaryOperator.Remainder => WrittenOperators.Remainder(a, b, site, written),
        BinaryOperator.ShiftLeft => WrittenOperators.ShiftLeft(a, b, site, written),
        BinaryOperator.ShiftRight => WrittenOperators.ShiftRight(a, b, site, written),
        BinaryOperator.UnsignedShiftRight => WrittenOperators.UnsignedShiftRight(a, b, site, written),
        BinaryOperator.And => WrittenOperators.And(a, b, site, written),
        BinaryOperator.Or => WrittenOperators.Or(a, b, site, written),
        BinaryOperator.Xor => WrittenOperators.Xor(a, b, site, written),
        BinaryOperator.Equal => Dyn.From(WrittenOperators.Equal(a, b, written)),
        BinaryOperator.NotEqual => Dyn.From(WrittenOperators.NotEqual(a, b, written)),
        BinaryOperator.Less => Dyn.From(WrittenOperators.Less(a, b, site, written)),
        BinaryOperator.LessOrEqual => Dyn.From(WrittenOperators.LessOrEqual(a, b, site, written)),
        BinaryOperator.Greater => Dyn.From(WrittenOperators.Greater(a, b, site, written)),
        BinaryOperator.GreaterOrEqual => Dyn.From(WrittenOperators.GreaterOrEqual(a, b, site, written)),
        BinaryOperator.AndAlso => Dyn.From(Dyn.ToBool(a, site) & Dyn.ToBool(b, site)),
        BinaryOperator.OrElse => Dyn.From(Dyn.ToBool(a, site) | Dyn.ToBool(b, site)),
        _ => a.IsNull ? b : a,
    };
}
