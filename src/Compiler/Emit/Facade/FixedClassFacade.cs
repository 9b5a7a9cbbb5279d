using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.HelperMethods;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Facade;

/// <summary>Gives a fixed class a constructor, properties and methods for C#. It inherits those of its parent.</summary>
internal sealed class FixedClassFacade(CSharpFacade facade, ClassSymbol @class)
{
    private readonly TypeDefinition _type = facade.Assembler.Types.ClassOf(@class);
    private readonly Shape _shape = Shape.OfValue(new FixedType(@class));

    /// <summary>The body of a getter. It runs no GFT code, so it needs no guard against callbacks.</summary>
    public static void Read(CSharpFacade facade, MethodWriter il, Operand owner, FieldSymbol field)
    {
        (Place place, Operand site) = (new(il, owner, field), il.Literal(field.Span.ToString()));
        place.Read(site);
        il.Convert(place.Shape, Shape.Dyn);
        facade.Values.Depart(il, field.Type, site);
        il.Emit(OpCodes.Ret);
    }

    public void Write()
    {
        FacadeNames names = new(_type, typeof(object));
        if (facade.FactoryOf(@class) is { } factory)
        {
            facade.Documentation.Add(Constructor(factory), @class.Documentation, XmlDocumentation.Needs([factory]));
        }

        foreach (FieldSymbol field in @class.OwnFields.Where(field => !field.IsPrivate))
        {
            PropertyDefinition property = facade.Members.AddProperty(
                _type, names.Claim(field), facade.Values.TypeOf(field.Type), il => Read(facade, il, il.Argument(0, _shape), field), il => Assign(il, field));
            facade.Documentation.Add(property, field.Documentation, XmlDocumentation.Holds([field]));
        }

        foreach (MethodSymbol method in @class.OwnMethods.Where(method => method is { IsPrivate: false, Overridden: null }))
        {
            MethodDefinition defined = facade.Members.AddMethod(_type, names.Claim(method), 0, method.Signature);
            MethodWriter.Write(facade.Assembler, defined, il =>
            {
                facade.Calls.Enter(il, method, 1);
                facade.Calls.Return(il, method.Signature.Result, method.Span);
            });
            facade.Documentation.Add(defined, method.Documentation, XmlDocumentation.Needs([method]));
        }

        if (@class.OwnFields.Any(field => field.Type.ObjectPart is not null))
        {
            HideMemberwiseClone();
        }
    }

    // In a C# subclass, the inherited method would copy the permissions of the fields without counting them.
    private void HideMemberwiseClone()
    {
        Assembler assembler = facade.Assembler;
        string reason = $"{_type.Name} has a field that holds a permission, so C# cannot copy it";
        CustomAttribute obsolete = new(assembler.Imports.Constructor(typeof(ObsoleteAttribute), typeof(string), typeof(bool)));
        obsolete.ConstructorArguments.Add(new CustomAttributeArgument(assembler.Module.TypeSystem.String, reason));
        obsolete.ConstructorArguments.Add(new CustomAttributeArgument(assembler.Module.TypeSystem.Boolean, true));
        MethodDefinition method = new(nameof(MemberwiseClone), MethodAttributes.Family | MethodAttributes.HideBySig, assembler.Module.TypeSystem.Object)
        {
            CustomAttributes = { obsolete },
        };
        MethodWriter.Add(assembler, _type, method, il =>
        {
            il.LoadString(reason);
            il.Emit(OpCodes.Newobj, assembler.Imports.Constructor(typeof(NotSupportedException), typeof(string)));
            il.Emit(OpCodes.Throw);
        });
    }

    // The factory runs the checks and the initialisers. Its object is dropped, and the fields move here with their permissions.
    private MethodDefinition Constructor(MethodSymbol factory)
    {
        MethodDefinition plain = facade.Assembler.Members.ConstructorOf(_type);
        if (plain.Parameters.Count == 0)
        {
            plain.IsPublic = true;
            return plain;
        }

        MethodDefinition constructor = facade.Members.AddMethod(_type, plain.Name, MemberTable.ConstructorAttributes, factory.Signature with { Result = GftType.Void });
        MethodWriter.Write(facade.Assembler, constructor, il =>
        {
            facade.Calls.Enter(il, factory, 1);
            il.Convert(Shape.Dyn, _shape);
            Operand made = il.Keep(_shape);
            il.LoadArgument(0);
            foreach (FieldSymbol field in @class.Fields)
            {
                new Place(il, made, field).Value.Push();
            }

            il.Emit(OpCodes.Call, plain);
            il.Emit(OpCodes.Ret);
        });
        return constructor;
    }

    private void Assign(MethodWriter il, FieldSymbol field)
    {
        Operand site = il.Literal(field.Span.ToString());
        FacadeCalls.Guard(il, site);
        facade.Values.Arrive(il, () => il.LoadArgument(1), field.Type, site, "`value`");
        Operand value = il.Keep(Shape.Dyn);
        Place place = new(il, il.Argument(0, _shape), field);
        DynDispatchers.Exchange(il, place, value, site, il.Literal("`value`"), null, isAssignment: true);
        il.Emit(OpCodes.Pop);
        il.Emit(OpCodes.Ret);
    }
}
