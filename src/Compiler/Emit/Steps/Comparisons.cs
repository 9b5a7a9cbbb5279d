using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Steps;

/// <summary>The comparisons that IL has instructions for. One that is negated must hold when an operand is NaN.</summary>
internal static class Comparisons
{
    public static bool IsNative(Binary step, Frame frame) => step.Operator.IsComparison() && step.Type.NonNull switch
    {
        DynType => step.Operator.IsEquality() && frame.ShapeOf(step.Left).IsObject && frame.ShapeOf(step.Right).IsObject,
        PrimitiveType primitive => primitive.Kind is not (Primitive.String or Primitive.Void) && step.Type is not NullableType,
        _ => Shape.OfValue(step.Type).IsReference,
    };

    public static void Branch(Frame frame, Binary step, bool outcome, Label target)
    {
        LoadOperands(frame, step);
        bool isReal = step.Type == GftType.Double;
        frame.Il.Emit(
            (step.Operator, outcome) switch
            {
                (BinaryOperator.Equal, true) or (BinaryOperator.NotEqual, false) => OpCodes.Beq,
                (BinaryOperator.Equal or BinaryOperator.NotEqual, _) => OpCodes.Bne_Un,
                (BinaryOperator.Less, true) => OpCodes.Blt,
                (BinaryOperator.LessOrEqual, true) => OpCodes.Ble,
                (BinaryOperator.Greater, true) => OpCodes.Bgt,
                (BinaryOperator.GreaterOrEqual, true) => OpCodes.Bge,
                (BinaryOperator.Less, _) => isReal ? OpCodes.Bge_Un : OpCodes.Bge,
                (BinaryOperator.LessOrEqual, _) => isReal ? OpCodes.Bgt_Un : OpCodes.Bgt,
                (BinaryOperator.Greater, _) => isReal ? OpCodes.Ble_Un : OpCodes.Ble,
                _ => isReal ? OpCodes.Blt_Un : OpCodes.Blt,
            },
            target);
    }

    public static void Load(Frame frame, Binary step)
    {
        LoadOperands(frame, step);
        bool isReal = step.Type == GftType.Double;
        frame.Il.Emit(step.Operator switch
        {
            BinaryOperator.Less => OpCodes.Clt,
            BinaryOperator.Greater => OpCodes.Cgt,
            BinaryOperator.LessOrEqual => isReal ? OpCodes.Cgt_Un : OpCodes.Cgt,
            BinaryOperator.GreaterOrEqual => isReal ? OpCodes.Clt_Un : OpCodes.Clt,
            _ => OpCodes.Ceq,
        });
        if (step.Operator is BinaryOperator.LessOrEqual or BinaryOperator.GreaterOrEqual or BinaryOperator.NotEqual)
        {
            Negate(frame.Il);
        }
    }

    public static void Negate(MethodWriter il)
    {
        il.LoadInt(0);
        il.Emit(OpCodes.Ceq);
    }

    private static void LoadOperands(Frame frame, Binary step)
    {
        Shape shape = step.Type is DynType ? Shape.AnyObject : Shape.OfValue(step.Type);
        frame.Load(step.Left, shape);
        frame.Load(step.Right, shape);
    }
}
