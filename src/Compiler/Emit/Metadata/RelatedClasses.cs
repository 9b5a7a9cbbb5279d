using Gft.Compiler.Emit.Bodies;
using Gft.Runtime.Relationships;
using Mono.Cecil;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Metadata;

/// <summary>Gives the class of a relationship's end the field in which its objects keep their links, whatever their state.</summary>
internal static class RelatedClasses
{
    public static void Complete(Assembler assembler, TypeDefinition type)
    {
        TypeReference list = assembler.Imports.Type(typeof(LinkList));
        FieldDefinition links = new("<links>", FieldAttributes.Private, list);
        type.Fields.Add(links);
        type.Interfaces.Add(new InterfaceImplementation(assembler.Imports.Type(typeof(IRelated))));
        MethodAttributes attributes = MethodAttributes.Private | MethodAttributes.Virtual | MethodAttributes.Final | MethodAttributes.NewSlot | MethodAttributes.HideBySig;
        MethodDefinition accessor = new("<Links>", attributes, new ByReferenceType(list));
        accessor.Overrides.Add(new MethodReference(nameof(IRelated.Links), accessor.ReturnType, assembler.Imports.Type(typeof(IRelated))) { HasThis = true });
        MethodWriter.Add(assembler, type, accessor, il =>
        {
            il.LoadArgument(0);
            il.Emit(OpCodes.Ldflda, links);
            il.Emit(OpCodes.Ret);
        });
    }
}
