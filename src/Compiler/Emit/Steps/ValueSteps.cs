using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Steps;

/// <summary>Emits constants, copies, operators and text.</summary>
internal sealed class ValueSteps(Frame frame)
{
    private const int MostConcatArguments = 4;

    private readonly MethodWriter _il = frame.Il;

    public static void LoadConstant(MethodWriter il, Constant constant, Shape shape)
    {
        switch (constant.Value)
        {
            case null when constant.Type == GftType.Void && shape.IsDyn:
                il.Call(typeof(Dyn), "get_Void");
                return;
            case null when constant.Type is NullType || shape.IsVoid:
                il.LoadDefault(shape);
                return;
            case null:
                il.LoadDefault(Shape.OfValue(constant.Type));
                break;
            case string text:
                il.LoadString(text);
                break;
            case double real:
                il.LoadDouble(real);
                break;
            case long whole:
                il.LoadLong(whole);
                break;
            case var small:
                il.LoadInt(System.Convert.ToInt32(small, null));
                break;
        }

        il.Convert(Shape.OfValue(constant.Type), shape);
    }

    public void Emit(Instruction step)
    {
        switch (step)
        {
            case Constant constant:
                LoadConstant(_il, constant, frame.ShapeOf(constant.Result));
                frame.Store(constant.Result, frame.ShapeOf(constant.Result));
                break;
            case Assign or Copy when step.Defined is { } result:
                frame.Load(step.Operands[0], frame.ShapeOf(result));
                frame.Store(result, frame.ShapeOf(result));
                break;
            case Cast cast:
                _il.LoadChecked(frame[cast.Source], cast.To, frame.Site(cast.Span));
                frame.Store(cast.Result, cast.To);
                break;
            case Unary unary:
                EmitUnary(unary);
                frame.Store(unary.Result, unary.Type);
                break;
            case Binary binary:
                EmitBinary(binary);
                frame.Store(binary.Result, binary.Operator.IsComparison() ? GftType.Bool : binary.Type);
                break;
            case Concat concat:
                EmitConcat(concat.Parts);
                frame.Store(concat.Result, GftType.String);
                break;
            case Print print:
                LoadText(new TextPart(print.Value));
                _il.Call(typeof(Runtime.Text), nameof(Runtime.Text.Print), typeof(string));
                break;
            default:
                throw step.Unknown();
        }
    }

    private void EmitUnary(Unary step)
    {
        frame.Load(step.Operand, step.Type);
        if (step.Type is DynType)
        {
            frame.Site(step.Span).Push();
            _il.Call(typeof(DynOperators), step.Operator.ToString());
        }
        else if (step.Operator == UnaryOperator.Not)
        {
            Comparisons.Negate(_il);
        }
        else if (step.Operator != UnaryOperator.Plus)
        {
            _il.Emit(step.Operator == UnaryOperator.Negate ? OpCodes.Neg : OpCodes.Not);
        }
    }

    private void EmitBinary(Binary step)
    {
        if (Comparisons.IsNative(step, frame))
        {
            Comparisons.Load(frame, step);
        }
        else if (step.Type.NonNull == GftType.String)
        {
            frame.Load(step.Left, step.Type);
            frame.Load(step.Right, step.Type);
            _il.Call(typeof(string), step.Operator == BinaryOperator.Equal ? "op_Equality" : "op_Inequality");
        }
        else if (step.Type is PrimitiveType type && !step.Operator.IsEquality())
        {
            EmitArithmetic(step, type);
        }
        else
        {
            frame.Load(step.Left, Shape.Dyn);
            frame.Load(step.Right, Shape.Dyn);
            if (!step.Operator.IsEquality())
            {
                frame.Site(step.Span).Push();
            }

            if (step.Written is { } written)
            {
                _il.LoadString(written);
            }

            _il.Call(step.Written is null ? typeof(DynOperators) : typeof(WrittenOperators), step.Operator.ToString());
        }
    }

    private void EmitArithmetic(Binary step, PrimitiveType type)
    {
        frame.Load(step.Left, type);
        frame.Load(step.Right, step.Operator.IsShift() ? GftType.Int : type);
        object? right = frame.ConstantOf(step.Right)?.Value;
        if (step.MayThrow && right is not (> 0 or < -1 or > 0L or < -1L))
        {
            Type operand = TypeTable.HostTypeOf(type);
            frame.Site(step.Span).Push();
            _il.Call(typeof(Arithmetic), step.Operator.ToString(), operand, operand, typeof(string));
            return;
        }

        if (step.Operator.IsShift() && right is not (>= 0 and < 32))
        {
            _il.LoadInt(type == GftType.Long ? 63 : 31);
            _il.Emit(OpCodes.And);
        }

        _il.Emit(step.Operator switch
        {
            BinaryOperator.Add => OpCodes.Add,
            BinaryOperator.Subtract => OpCodes.Sub,
            BinaryOperator.Multiply => OpCodes.Mul,
            BinaryOperator.Divide => OpCodes.Div,
            BinaryOperator.Remainder => OpCodes.Rem,
            BinaryOperator.ShiftLeft => OpCodes.Shl,
            BinaryOperator.ShiftRight => OpCodes.Shr,
            BinaryOperator.UnsignedShiftRight => OpCodes.Shr_Un,
            BinaryOperator.And => OpCodes.And,
            BinaryOperator.Or => OpCodes.Or,
            BinaryOperator.Xor => OpCodes.Xor,
            _ => throw new ArgumentException($"No code for {step.Operator} on {type}.", nameof(step)),
        });
    }

    private void EmitConcat(IReadOnlyList<TextPart> parts)
    {
        if (parts.Count > MostConcatArguments)
        {
            _il.LoadInt(parts.Count);
            _il.Emit(OpCodes.Newarr, _il.Assembler.Module.TypeSystem.String);
            for (int i = 0; i < parts.Count; i++)
            {
                _il.Emit(OpCodes.Dup);
                _il.LoadInt(i);
                LoadText(parts[i]);
                _il.Emit(OpCodes.Stelem_Ref);
            }

            _il.Call(typeof(string), nameof(string.Concat), typeof(string[]));
            return;
        }

        foreach (TextPart part in parts)
        {
            LoadText(part);
        }

        if (parts.Count == 0)
        {
            _il.LoadString("");
        }
        else if (parts.Count > 1)
        {
            _il.Call(typeof(string), nameof(string.Concat), [.. parts.Select(_ => typeof(string))]);
        }
    }

    private void LoadText(TextPart part)
    {
        if (part is not { Alignment: 0, Format: null })
        {
            frame.Load(part.Value, Shape.Dyn);
            _il.LoadInt(part.Alignment);
            (part.Format is { } format ? _il.Literal(format).Push : () => _il.Emit(OpCodes.Ldnull))();
            _il.Call(typeof(Runtime.Text), nameof(Runtime.Text.Format));
        }
        else if (part.Value.BaseType is PrimitiveType { Kind: not Primitive.Void } primitive)
        {
            PrimitiveType shown = primitive == GftType.Byte ? GftType.Int : primitive;
            frame.Load(part.Value, shown);
            if (shown != GftType.String)
            {
                _il.Call(typeof(Runtime.Text), nameof(Runtime.Text.Of), TypeTable.HostTypeOf(shown));
            }
        }
        else
        {
            frame.Load(part.Value, Shape.Dyn);
            _il.Call(typeof(Runtime.Text), nameof(Runtime.Text.Of), typeof(Dyn));
        }
    }
}
