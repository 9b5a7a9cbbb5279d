using System.Runtime.CompilerServices;
using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Metadata;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Facade;

/// <summary>Writes constants as C# does. Metadata has no <c>decimal</c> constants, so such a one is a read-only field with an attribute.</summary>
internal static class ConstantFields
{
    private const FieldAttributes PublicStatic = FieldAttributes.Public | FieldAttributes.Static;

    public static FieldDefinition Add(Assembler assembler, TypeDefinition type, string name, object value)
    {
        FieldDefinition field = new(name, PublicStatic, assembler.Imports.Type(value.GetType()));
        type.Fields.Add(field);
        if (value is decimal number)
        {
            field.IsInitOnly = true;
            field.CustomAttributes.Add(AttributeFor(assembler, number));
        }
        else
        {
            (field.IsLiteral, field.HasDefault, field.Constant) = (true, true, value);
        }

        return field;
    }

    /// <summary>C# compiles the attribute's value in, but reflection reads the field.</summary>
    public static void InitializeDecimals(Assembler assembler, TypeDefinition type)
    {
        List<FieldDefinition> decimals = [.. type.Fields.Where(field => field.IsInitOnly)];
        if (decimals.Count == 0)
        {
            return;
        }

        MethodAttributes attributes = MethodAttributes.Private | MethodAttributes.Static | MethodAttributes.SpecialName | MethodAttributes.RTSpecialName;
        MethodWriter.Add(assembler, type, new MethodDefinition(".cctor", attributes, assembler.Module.TypeSystem.Void), il =>
        {
            foreach (FieldDefinition field in decimals)
            {
                CustomAttribute constant = field.CustomAttributes[0];
                foreach (CustomAttributeArgument part in constant.ConstructorArguments)
                {
                    il.LoadInt(part.Value is byte small ? small : (int)part.Value);
                }

                il.Emit(OpCodes.Newobj, constant.Constructor);
                il.Call(typeof(DecimalConstantAttribute), "get_Value");
                il.Emit(OpCodes.Stsfld, field);
            }

            il.Emit(OpCodes.Ret);
        });
    }

    private static CustomAttribute AttributeFor(Assembler assembler, decimal number)
    {
        int[] bits = decimal.GetBits(number);
        object[] parts = [number.Scale, (byte)(decimal.IsNegative(number) ? 1 : 0), bits[2], bits[1], bits[0]];
        CustomAttribute attribute = new(assembler.Imports.Constructor(typeof(DecimalConstantAttribute), [.. parts.Select(part => part.GetType())]));
        foreach (object part in parts)
        {
            attribute.ConstructorArguments.Add(new CustomAttributeArgument(assembler.Imports.Type(part.GetType()), part));
        }

        return attribute;
    }
}
