using System.Collections.Frozen;
using System.Reflection;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Types;
using Gft.Runtime;
using RuntimeText = Gft.Runtime.Text;

namespace Gft.Compiler.Interpreter;

/// <summary>The steps that involve no permission. Typed operands already agree, so the operators on <c>Dyn</c> serve them too.</summary>
internal static class ValueSteps
{
    private static readonly FrozenDictionary<string, MethodInfo> NoteMethods =
        typeof(Holders).GetMethods(BindingFlags.Public | BindingFlags.Static).ToFrozenDictionary(method => method.Name);

    public static Dyn Evaluate(Constant step) => step.Type == GftType.Void ? Dyn.Void : Dyn.FromObject(step.Value);

    public static Dyn Evaluate(Concat step, Frame frame) =>
        Dyn.FromReference(string.Concat(step.Parts.Select(part => RuntimeText.Format(frame[part.Value], part.Alignment, part.Format))));

    public static Dyn Evaluate(UnaryOperator op, Dyn a, string site) => op switch
    {
        UnaryOperator.Plus => DynOperators.Plus(a, site),
        UnaryOperator.Negate => DynOperators.Negate(a, site),
        UnaryOperator.Not => DynOperators.Not(a, site),
        _ => DynOperators.Complement(a, site),
    };

    public static Dyn Evaluate(Dyn a, BinaryOperator op, Dyn b, string site) => op switch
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
        _ => throw new AuditException($"{site}: {op.Spelling()} is a branch, not a step"),
    };

    public static Dyn Evaluate(HolderNote note, Frame frame) =>
        Dyn.FromObject(NoteMethods[note.Method].Invoke(null, [.. note.Arguments.Select(value => value is Variable variable ? frame[variable] : value)]));
}
