using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Steps;

/// <summary>The shortest instructions for the elements of an array. The JIT decides what to inline by the size of the IL.</summary>
internal static class Elements
{
    public static void LoadElement(this MethodWriter il, Shape shape) => Emit(il, shape, ShortForms(shape)?.Load, OpCodes.Ldelem_Any);

    public static void StoreElement(this MethodWriter il, Shape shape) => Emit(il, shape, ShortForms(shape)?.Store, OpCodes.Stelem_Any);

    private static (OpCode Load, OpCode Store)? ShortForms(Shape shape) => (shape.Value as PrimitiveType)?.Kind switch
    {
        Primitive.Byte or Primitive.Bool => (OpCodes.Ldelem_U1, OpCodes.Stelem_I1),
        Primitive.Char => (OpCodes.Ldelem_U2, OpCodes.Stelem_I2),
        Primitive.Int => (OpCodes.Ldelem_I4, OpCodes.Stelem_I4),
        Primitive.Long => (OpCodes.Ldelem_I8, OpCodes.Stelem_I8),
        Primitive.Double => (OpCodes.Ldelem_R8, OpCodes.Stelem_R8),
        _ => shape.IsReference ? (OpCodes.Ldelem_Ref, OpCodes.Stelem_Ref) : null,
    };

    private static void Emit(MethodWriter il, Shape shape, OpCode? shortForm, OpCode general)
    {
        if (shortForm is { } code)
        {
            il.Emit(code);
        }
        else
        {
            il.Emit(general, il.Assembler.Types.Of(shape));
        }
    }
}
