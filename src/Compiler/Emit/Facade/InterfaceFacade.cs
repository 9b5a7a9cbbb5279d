using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Linking;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Libraries;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Emit.Facade;

/// <summary>
/// Lets either language implement an interface and the other call it. Each method is there twice. The one that GFT calls has a default
/// that calls C#'s; and GFT classes also implement a hidden interface, in which C#'s calls GFT's.
/// </summary>
internal static class InterfaceFacade
{
    public static void Write(CSharpFacade facade, ClassSymbol @interface)
    {
        Assembler assembler = facade.Assembler;
        TypeDefinition type = assembler.Types.ClassOf(@interface);
        TypeDefinition bridge = facade.DefineType(@interface.Namespace, BridgeName(type), TypeAttributes.Interface | TypeAttributes.Abstract, null);
        bridge.Interfaces.Add(new InterfaceImplementation(type));
        FacadeNames names = new(type, typeof(object));
        foreach (MethodSymbol method in @interface.OwnMethods.Where(method => !method.IsPrivate))
        {
            MethodDefinition shown = facade.Members.AddMethod(type, names.Claim(method), MethodAttributes.Abstract | MethodAttributes.Virtual | MethodAttributes.NewSlot, method.Signature);
            facade.Documentation.Add(shown, method.Documentation, XmlDocumentation.Needs([method]));
            ForeignMembers.Override(assembler, bridge, shown, il =>
            {
                facade.Calls.Enter(il, method, 1);
                facade.Calls.Return(il, method.Signature.Result, method.Span);
            });

            MethodDefinition hidden = assembler.Members.MethodOf(method);
            hidden.IsAbstract = false;
            MethodWriter.Write(assembler, hidden, il => facade.Calls.Leave(il, method, il.Argument(0, Shape.AnyObject), shown));
        }
    }

    /// <summary>Adds the hidden interfaces to the program's own classes.</summary>
    public static void Attach(Assembler assembler, IReadOnlyList<ExportTable> libraries, References references)
    {
        foreach (ClassSymbol @class in assembler.Plan.Program.Classes.Where(@class => @class.Kind == ClassKind.Fixed && !@class.IsImported()))
        {
            foreach (ClassSymbol @interface in @class.AllInterfaces.OfType<FixedType>().Select(type => type.Class))
            {
                if (libraries.FirstOrDefault(library => library.HasFace(@interface)) is { } home)
                {
                    TypeDefinition type = assembler.Types.ClassOf(@interface);
                    TypeReference bridge = @interface.IsImported() ? references.TypeIn(home, type.Namespace, BridgeName(type)) : assembler.Module.GetType(type.Namespace, BridgeName(type));
                    assembler.Types.ClassOf(@class).Interfaces.Add(new InterfaceImplementation(bridge));
                }
            }
        }
    }

    private static string BridgeName(TypeDefinition type) => $"<InGft>{type.Name}";
}
