using System.Runtime.CompilerServices;
using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Steps;

/// <summary>Changes the shape of a value that is known to fit the new one.</summary>
internal static class ShapeConversions
{
    private static readonly OpCode[] NumericConversions = [OpCodes.Conv_U1, OpCodes.Conv_U2, OpCodes.Conv_I4, OpCodes.Conv_I8, OpCodes.Conv_R8];

    public static void Load(this MethodWriter il, Operand operand, Shape shape)
    {
        if (operand.IsNull)
        {
            il.LoadDefault(shape);
            return;
        }

        operand.Push();
        il.Convert(operand.Shape, shape);
    }

    public static void Load(this MethodWriter il, Operand operand, GftType type) => il.Load(operand, il.Assembler.Layouts.ShapeOf(type));

    /// <summary>Loads the reference that a value holds, at whatever CLR type it has; null or a marker for a number in a <c>Dyn</c>.</summary>
    public static void LoadReference(this MethodWriter il, Operand operand)
    {
        operand.Push();
        if (!operand.Shape.IsReference)
        {
            il.Convert(operand.Shape, Shape.Dyn);
            il.Emit(OpCodes.Ldfld, il.Assembler.Imports.Field(typeof(Dyn), nameof(Dyn.Reference)));
        }
    }

    /// <summary>Loads the zero or null of a shape.</summary>
    public static void LoadDefault(this MethodWriter il, Shape shape)
    {
        if (shape.IsReference)
        {
            il.Emit(OpCodes.Ldnull);
            return;
        }

        TypeReference type = il.Assembler.Types.Of(shape);
        il.LoadAddress(il.Scratch(type));
        il.Emit(OpCodes.Initobj, type);
        il.LoadLocal(il.Scratch(type));
    }

    /// <summary>Calls a method of the struct on top of the stack.</summary>
    public static void CallOnValue(this MethodWriter il, Shape shape, MethodReference method)
    {
        VariableDefinition scratch = il.Scratch(il.Assembler.Types.Of(shape));
        il.StoreLocal(scratch);
        il.LoadAddress(scratch);
        il.Emit(OpCodes.Call, method);
    }

    /// <summary>Reads a property of the <c>Dyn</c> on top of the stack.</summary>
    public static void AskDyn(this MethodWriter il, string property) => il.CallOnValue(Shape.Dyn, il.Assembler.Imports.Method(typeof(Dyn), $"get_{property}"));

    public static void AskNullable(this MethodWriter il, Shape shape, string method) =>
        il.CallOnValue(shape, il.Assembler.Imports.OfNullable(il.Assembler.Types.Of(shape), method));

    /// <summary>Gives the reference on top of the stack a class that it is known to have, at no cost.</summary>
    public static void Reinterpret(this MethodWriter il, TypeReference type)
    {
        Imports imports = il.Assembler.Imports;
        il.Emit(OpCodes.Call, imports.Instantiate(imports.Method(typeof(Unsafe), nameof(Unsafe.As), typeof(object)), type));
    }

    /// <summary>Converts the top of the stack.</summary>
    public static void Convert(this MethodWriter il, Shape from, Shape to)
    {
        TypeTable types = il.Assembler.Types;
        if (from == to)
        {
            return;
        }

        if (from.IsObject && !to.IsObject && !to.IsDyn && to.Value is not ClrType { IsValueType: false })
        {
            // Of all that an object variable can hold, only null is a value; but .NET can name the class of a library's hierarchy.
            il.Emit(OpCodes.Pop);
            il.LoadDefault(to);
        }
        else if (from.Value is NullableType || to.Value is NullableType)
        {
            ConvertNullable(il, from, to);
        }
        else if (to.IsDyn)
        {
            ToDyn(il, from);
        }
        else if (from.IsDyn)
        {
            FromDyn(il, to);
        }
        else if (from.Value is PrimitiveType { IsNumeric: true } source && to.Value is PrimitiveType { IsNumeric: true } target)
        {
            if (target.Kind > Primitive.Int || target.Kind < source.Kind)
            {
                il.Emit(NumericConversions[(int)target.Kind]);
            }
        }
        else if (from.IsReference != to.IsReference)
        {
            il.Emit(to.IsReference ? OpCodes.Box : OpCodes.Unbox_Any, types.Of(to.IsReference ? from : to));
        }
        else if (to.IsReference && !(to == Shape.AnyObject || (from.Value is { } sub && to.Value is { } super && sub.IsSubtypeOf(super))))
        {
            il.Reinterpret(types.Of(to));
        }
    }

    /// <summary>Branches if the value on top of the stack is null, or if it is not.</summary>
    public static void BranchOnNull(this MethodWriter il, Shape shape, bool whenNull, Label target)
    {
        if (shape.IsReference || shape.Value is NullableType)
        {
            if (!shape.IsReference)
            {
                il.AskNullable(shape, "get_HasValue");
            }

            il.Emit(whenNull ? OpCodes.Brfalse : OpCodes.Brtrue, target);
        }
        else
        {
            il.Convert(shape, Shape.Dyn);
            il.AskDyn(nameof(Dyn.IsNull));
            il.Emit(whenNull ? OpCodes.Brtrue : OpCodes.Brfalse, target);
        }
    }

    /// <summary>Turns a null on top of the stack into the null of another shape, and anything else into what <paramref name="convert"/> leaves.</summary>
    public static void LiftOverNull(this MethodWriter il, Shape from, Shape to, Action convert)
    {
        (Label present, Label done) = (new(), new());
        il.Emit(OpCodes.Dup);
        il.BranchOnNull(from, whenNull: false, present);
        il.Emit(OpCodes.Pop);
        il.LoadDefault(to);
        il.Emit(OpCodes.Br, done);
        il.Mark(present);
        convert();
        il.Mark(done);
    }

    private static void ConvertNullable(MethodWriter il, Shape from, Shape to)
    {
        void ConvertPresent()
        {
            if (from.Value is NullableType)
            {
                il.AskNullable(from, nameof(Nullable<>.GetValueOrDefault));
            }

            il.Convert(Inner(from), Inner(to));
            if (to.Value is NullableType)
            {
                il.Emit(OpCodes.Newobj, il.Assembler.Imports.OfNullable(il.Assembler.Types.Of(to), ".ctor"));
            }
        }

        static Shape Inner(Shape shape) => shape.Value is NullableType nullable ? Shape.OfValue(nullable.Inner) : shape;
        static bool HasNull(Shape shape) => shape.IsReference || shape.Value is NullableType or DynType;
        if (HasNull(from) && HasNull(to))
        {
            il.LiftOverNull(from, to, ConvertPresent);
        }
        else
        {
            ConvertPresent();
        }
    }

    private static void ToDyn(MethodWriter il, Shape from)
    {
        switch (from.Value)
        {
            case PrimitiveType { Kind: Primitive.Void }:
                il.Emit(OpCodes.Pop);
                il.Call(typeof(Dyn), "get_Void");
                break;
            case PrimitiveType { Kind: not Primitive.String } primitive:
                il.Call(typeof(Dyn), nameof(Dyn.From), TypeTable.HostTypeOf(primitive));
                break;
            case ClrType imported:
                if (imported.IsValueType)
                {
                    il.Emit(OpCodes.Box, il.Assembler.Types.Of(from));
                }

                il.Call(typeof(Dyn), nameof(Dyn.FromObject));
                break;
            default:
                il.Call(typeof(Dyn), nameof(Dyn.FromReference));
                break;
        }
    }

    private static void FromDyn(MethodWriter il, Shape to)
    {
        switch (to.Value)
        {
            case PrimitiveType { Kind: Primitive.Void }:
                il.Emit(OpCodes.Pop);
                il.LoadDefault(to);
                break;
            case PrimitiveType { Kind: not Primitive.String } primitive:
                il.AskDyn(primitive.Kind switch
                {
                    Primitive.Long => nameof(Dyn.AsLong),
                    Primitive.Double => nameof(Dyn.AsDouble),
                    Primitive.Bool => nameof(Dyn.AsBool),
                    _ => nameof(Dyn.AsInt),
                });
                break;
            case ClrType:
                il.Call(typeof(Dyn), nameof(Dyn.ToObject));
                il.Emit(OpCodes.Unbox_Any, il.Assembler.Types.Of(to));
                break;
            default:
                il.Emit(OpCodes.Ldfld, il.Assembler.Imports.Field(typeof(Dyn), nameof(Dyn.Reference)));
                il.Reinterpret(il.Assembler.Types.Of(to));
                break;
        }
    }
}
