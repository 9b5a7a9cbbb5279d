using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;
using Mono.Cecil;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Metadata;

/// <summary>Writes what a fixed class or an interface has beside its own members.</summary>
internal static class FixedClasses
{
    private const MethodAttributes Overridable = MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.HideBySig;

    public static void Complete(Assembler assembler, ClassSymbol @class)
    {
        TypeDefinition type = assembler.Types.ClassOf(@class);

        // Naming an inherited interface again lets this class's new methods implement it.
        foreach (FixedType implemented in @class.AllInterfaces.OfType<FixedType>())
        {
            type.Interfaces.Add(new InterfaceImplementation(assembler.Types.Of(implemented)));
        }

        assembler.DotNet.ImplementInterfaces(@class, type);
        if (@class.Kind == ClassKind.Interface)
        {
            return;
        }

        MethodWriter.Write(assembler, assembler.Members.ConstructorOf(type), il => Construct(il, @class));
        AddClassName(assembler, @class, type);
        if (@class.IsRelationshipEnd || assembler.Plan.Outside.CanRelate(@class))
        {
            RelatedClasses.Complete(assembler, type);
        }

        if (assembler.Plan.Exposure.MayBecomeDelegate(@class) && @class.FindMethod(ClassSymbol.InvokeName) is { IsAbstract: false } invoke)
        {
            AddDynFunction(assembler, invoke, type);
        }
    }

    private static void Construct(MethodWriter il, ClassSymbol @class)
    {
        Assembler assembler = il.Assembler;
        int next = 1;
        il.LoadArgument(0);
        foreach (FieldSymbol _ in @class.Parent?.Fields ?? [])
        {
            il.LoadArgument(next++);
        }

        il.Emit(OpCodes.Call, @class.Parent is { } parent ? assembler.Members.ConstructorOf(assembler.Types.ClassOf(parent)) : assembler.Imports.Constructor(typeof(object)));
        foreach (FieldSymbol field in @class.OwnFields)
        {
            il.LoadArgument(0);
            il.LoadArgument(next++);
            il.Emit(OpCodes.Stfld, assembler.Members.FieldOf(field));
        }

        il.Emit(OpCodes.Ret);
    }

    private static void AddClassName(Assembler assembler, ClassSymbol @class, TypeDefinition type)
    {
        MethodDefinition getter = new("<ClassName>", Overridable, assembler.Module.TypeSystem.String);
        if (@class.Parent is null)
        {
            type.Interfaces.Add(new InterfaceImplementation(assembler.Imports.Type(typeof(IFixedObject))));
            getter.IsNewSlot = true;
            getter.Overrides.Add(assembler.Imports.Method(typeof(IFixedObject), "get_ClassName"));
        }

        MethodWriter.Add(assembler, type, getter, il =>
        {
            il.LoadString(@class.Name);
            il.Emit(OpCodes.Ret);
        });
    }

    private static void AddDynFunction(Assembler assembler, MethodSymbol invoke, TypeDefinition type)
    {
        MethodDefinition Implementing(string name)
        {
            MethodReference slot = assembler.Imports.Method(typeof(IDynFunction), name);
            MethodDefinition method = new($"<{name}>", Overridable | MethodAttributes.NewSlot, slot.ReturnType) { Overrides = { slot } };
            foreach (ParameterDefinition parameter in slot.Parameters)
            {
                method.Parameters.Add(new ParameterDefinition(parameter.ParameterType));
            }

            return method;
        }

        type.Interfaces.Add(new InterfaceImplementation(assembler.Imports.Type(typeof(IDynFunction))));
        MethodWriter.Add(assembler, type, Implementing("get_Arity"), il =>
        {
            il.LoadInt(invoke.Signature.Arity);
            il.Emit(OpCodes.Ret);
        });
        MethodWriter.Add(assembler, type, Implementing(nameof(IDynFunction.Invoke)), il =>
        {
            il.Load(il.Argument(0, Shape.AnyObject), Shape.Dyn);
            for (int i = 0; i < invoke.Signature.Arity; i++)
            {
                il.LoadArgument(1);
                il.LoadInt(i);
                il.Emit(OpCodes.Ldelem_Any, assembler.Types.Of(Shape.Dyn));
            }

            il.LoadArgument(2);
            il.Emit(OpCodes.Call, assembler.Members.MethodOf(assembler.Plan.Targets.FromDyn(invoke)));
            il.Emit(OpCodes.Ret);
        });
    }
}
