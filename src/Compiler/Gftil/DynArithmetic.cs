using Gft.Compiler.Syntax;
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

    public static Dyn Apply(BinaryOperator op, Dyn a, Dyn b, string site) => op switch
    {
        BinaryOperator.Add => DynOperators.Add(a, b, site),
        BinaryOperator.Subtract => DynOperators.Subtract(a, b, site),
        BinaryOperator.Multiply => DynOperators.Multiply(a, b, site),
        BinaryOperator.Divide => DynOperators.Divide(a, b, site),
        BinaryOperator.Remainder => DynOperators.Remainder(a, b, site),
        BinaryOperator.ShiftLeft => DynOperators.ShiftLeft(a, b, site),
        BinaryOperator.ShiftRight => DynOperators.ShiftRight(a, b, site),
        BinaryOperator.UnsignedShiftRight => DynOperators.UnsignedShiftRight(a, b, site),
        BinaryOperator.And => DynOperators.And(a, b, site),
        BinaryOperator.Or => DynOperators.Or(a, b, site),
        BinaryOperator.Xor => DynOperators.Xor(a, b, site),
        BinaryOperator.Equal => Dyn.From(DynOperators.Equal(a, b)),
        BinaryOperator.NotEqual => Dyn.From(DynOperators.NotEqual(a, b)),
        BinaryOperator.Less => Dyn.From(DynOperators.Less(a, b, site)),
        BinaryOperator.LessOrEqual => Dyn.From(DynOperators.LessOrEqual(a, b, site)),
        BinaryOperator.Greater => Dyn.From(DynOperators.Greater(a, b, site)),
        BinaryOperator.GreaterOrEqual => Dyn.From(DynOperators.GreaterOrEqual(a, b, site)),
        BinaryOperator.AndAlso => Dyn.From(Dyn.ToBool(a, site) & Dyn.ToBool(b, site)),
        BinaryOperator.OrElse => Dyn.From(Dyn.ToBool(a, site) | Dyn.ToBool(b, site)),
        _ => a.IsNull ? b : a,
    };
}
