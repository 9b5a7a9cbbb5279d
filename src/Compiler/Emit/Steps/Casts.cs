using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.DotNet;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Steps;

/// <summary>Tests and checks against the types that carry no permission.</summary>
internal static class Casts
{
    /// <summary>Loads a value at a type; GFT2001 unless it has that type or widens to it. For a primitive, the operand is pushed only once.</summary>
    public static void LoadChecked(this MethodWriter il, Operand value, GftType type, Operand site)
    {
        Shape shape = Shape.OfValue(type.NonNull);
        Label done = new();
        if (type is NullableType)
        {
            Label present = new();
            value.Push();
            il.BranchOnNull(value.Shape, whenNull: false, present);
            il.LoadDefault(Shape.OfValue(type));
            il.Emit(OpCodes.Br, done);
            il.Mark(present);
        }

        if (type.NonNull is PrimitiveType primitive)
        {
            il.Load(value, Shape.Dyn);
            site.Push();
            il.Call(typeof(Dyn), primitive.Kind == Primitive.String ? nameof(Dyn.ToText) : $"To{primitive.Kind}");
        }
        else if (type.NonNull is ClrType imported && (imported.IsValueType || !value.Shape.IsReference))
        {
            il.Load(value, Shape.Dyn);
            site.Push();
            il.LoadString(imported.ShortSpelling);
            il.CallBorder(nameof(Border.To), imported);
        }
        else
        {
            if (type is not DynType)
            {
                Label fits = new();
                il.BranchOnType(value, type.NonNull, whenIs: true, fits);
                il.Fail(nameof(Failures.WrongType), site, il.AsDyn(value), il.Literal(type.NonNull.ShortSpelling));
                il.Mark(fits);
            }

            il.Load(value, shape);
        }

        il.Convert(shape, Shape.OfValue(type));
        il.Mark(done);
    }

    /// <summary>Branches if the value is a non-null <paramref name="type"/>, or if it is not. Numbers do not widen.</summary>
    public static void BranchOnType(this MethodWriter il, Operand value, GftType type, bool whenIs, Label target)
    {
        Label skip = new();
        switch (type)
        {
            case PrimitiveType primitive:
                il.Load(value, Shape.Dyn);
                il.AskDyn($"Is{primitive.Kind}");
                break;
            case ArrayType:
                // The CLR's own test would take an array of a subclass, or of another integer type.
                il.LoadReference(value);
                il.Emit(OpCodes.Brfalse, whenIs ? skip : target);
                il.LoadReference(value);
                il.Emit(OpCodes.Callvirt, il.Assembler.Imports.Method(typeof(object), nameof(GetType)));
                il.Emit(OpCodes.Ldtoken, il.Assembler.Types.Of(type));
                il.Call(typeof(Type), nameof(Type.GetTypeFromHandle));
                il.Call(typeof(Type), "op_Equality");
                break;
            case ClrType when !value.Shape.IsReference || value.Shape.Value is ArrayType:
                il.Load(value, Shape.Dyn);
                il.CallBorder(nameof(Border.Is), type);
                break;
            default:
                il.LoadReference(value);
                il.Emit(OpCodes.Isinst, il.Assembler.Types.Of(type));
                break;
        }

        il.Emit(whenIs ? OpCodes.Brtrue : OpCodes.Brfalse, target);
        il.Mark(skip);
    }

    public static Operand AsDyn(this MethodWriter il, Operand value) => il.As(value, Shape.Dyn);

    public static Operand As(this MethodWriter il, Operand value, Shape shape) => new(shape, () => il.Load(value, shape));

    /// <summary>Throws what a method of <see cref="Failures"/> makes of the arguments.</summary>
    public static void Fail(this MethodWriter il, string failure, params Operand[] arguments) => il.Fail(typeof(Failures), failure, arguments);

    public static void Fail(this MethodWriter il, Type catalogue, string failure, params Operand[] arguments)
    {
        foreach (Operand argument in arguments)
        {
            argument.Push();
        }

        il.Call(catalogue, failure);
        il.Emit(OpCodes.Throw);
    }

    /// <summary>Ends code that typing has shown is never reached.</summary>
    public static void Unreachable(this MethodWriter il)
    {
        il.Emit(OpCodes.Ldnull);
        il.Emit(OpCodes.Throw);
    }
}
