using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using Mono.Cecil;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Metadata;

/// <summary>Makes the one-field structs that let a cast tell, say, an array of <c>Open</c> from an array of <c>pure Open</c>.</summary>
internal static class ElementStructs
{
    public static FieldDefinition Define(Assembler assembler, GftType element, Shape shape)
    {
        TypeDefinition type = assembler.Types.Define(
            "", ClrNames.OfElement(element), TypeAttributes.Sealed | TypeAttributes.SequentialLayout, assembler.Imports.Type(typeof(ValueType)));
        FieldDefinition field = new("Item", FieldAttributes.Public, assembler.Types.Of(shape));
        type.Fields.Add(field);
        type.Interfaces.Add(new InterfaceImplementation(assembler.Imports.Type(typeof(IElement))));
        MethodAttributes attributes = MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.Final | MethodAttributes.NewSlot;
        MethodWriter.Add(assembler, type, new MethodDefinition("get_Value", attributes, assembler.Types.Of(Shape.Dyn)), il =>
        {
            Operand item = il.FieldOf(il.Argument(0, Shape.AnyObject), field, shape);
            if (assembler.Plan.Loans.MayHoldMarker(element))
            {
                Label present = new();
                item.Push();
                il.BranchUnlessMarker(element, present);
                il.Call(typeof(Dyn), "get_Lent");
                il.Emit(OpCodes.Ret);
                il.Mark(present);
            }

            il.Load(item, Shape.Dyn);
            il.Emit(OpCodes.Ret);
        });
        return field;
    }
}
