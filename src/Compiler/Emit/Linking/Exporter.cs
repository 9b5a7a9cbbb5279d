using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.HelperMethods;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Libraries;
using Gft.Compiler.Types;
using Gft.Runtime;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Linking;

/// <summary>Gives exports the form that a library and its clients agree on: public to the CLR, but under names that C# cannot write.</summary>
internal static class Exporter
{
    /// <summary>The static method that stands in for a constructor, which C# could otherwise call to make an object unchecked.</summary>
    public const string Maker = "<new>";

    /// <summary>Applies to a library's own definitions, and alike to those that stand for an imported library.</summary>
    public static void Name(Assembler assembler, ExportTable table)
    {
        foreach ((ClassSymbol top, string name) in table.Types)
        {
            TypeDefinition type = assembler.Types.ClassOf(top);
            type.Name = name;
            foreach (FieldDefinition field in type.Fields)
            {
                field.Name += ExportTable.Hidden;
            }

            // A subclass has to call the constructor itself. C# cannot, and its own constructor gets a different signature.
            if (top.Kind == ClassKind.Fixed && assembler.Members.ConstructorOf(type).Parameters is [var first, ..])
            {
                first.ParameterType = new RequiredModifierType(assembler.Imports.Type(typeof(IFixedObject)), first.ParameterType);
            }
        }

        foreach ((MethodSymbol method, StaticName name) in table.Statics)
        {
            assembler.Members.MethodOf(method).Name = name.Name;
        }
    }

    public static void Publish(Assembler assembler, ExportTable table, References references)
    {
        HashSet<TypeDefinition> exported = [.. table.Types.Keys.Select(assembler.Types.ClassOf)];
        foreach (TypeDefinition type in assembler.Module.Types.Skip(1).Where(type => !exported.Contains(type) && !references.IsImported(type)))
        {
            type.Name = table.ClaimType(type.Namespace, type.Name + ExportTable.Hidden);
        }

        foreach (ClassSymbol top in table.Types.Keys)
        {
            TypeDefinition type = assembler.Types.ClassOf(top);
            (type.IsPublic, type.IsSealed) = (true, top.Kind == ClassKind.State);
            if (top.Kind != ClassKind.Interface)
            {
                HideConstructor(assembler, type);
            }
        }

        foreach (IGrouping<string, MethodSymbol> methods in table.Statics.Keys.GroupBy(method => table.Statics[method].Class))
        {
            TypeDefinition holder = assembler.Types.Define("", methods.Key, TypeAttributes.Public | TypeAttributes.Abstract | TypeAttributes.Sealed, assembler.Module.TypeSystem.Object);
            foreach (MethodDefinition method in methods.Select(assembler.Members.MethodOf))
            {
                method.DeclaringType.Methods.Remove(method);
                holder.Methods.Add(method);
            }
        }
    }

    public static TypeReference WithoutModifier(TypeReference type) => type is RequiredModifierType modified ? modified.ElementType : type;

    private static void HideConstructor(Assembler assembler, TypeDefinition type)
    {
        MethodDefinition constructor = assembler.Members.ConstructorOf(type);
        constructor.Attributes = (constructor.Attributes & ~MethodAttributes.MemberAccessMask) | (type.IsSealed ? MethodAttributes.Assembly : MethodAttributes.FamORAssem);
        if (type.IsAbstract)
        {
            return;
        }

        MethodDefinition maker = new(Maker, MethodAttributes.Public | MethodAttributes.Static | MethodAttributes.HideBySig, type) { AggressiveInlining = true };
        foreach (ParameterDefinition parameter in constructor.Parameters)
        {
            maker.Parameters.Add(new ParameterDefinition(WithoutModifier(parameter.ParameterType)));
        }

        MethodWriter.Add(assembler, type, maker, il =>
        {
            DynDispatchers.LoadArguments(il, 0, maker.Parameters.Count);
            il.Emit(OpCodes.Newobj, constructor);
            il.Emit(OpCodes.Ret);
        });
    }
}
