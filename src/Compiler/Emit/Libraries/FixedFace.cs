using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Libraries;

/// <summary>Gives a fixed class a constructor, properties and methods for C#. It inherits those of its parent.</summary>
internal sealed class FixedFace(Face face, ClassSymbol @class)
{
    private readonly TypeDefinition _type = face.Assembler.Types.ClassOf(@class);
    private readonly Shape _shape = Shape.OfValue(new FixedType(@class));

    /// <summary>The body of a getter. It runs no GFT code, so it needs no guard against callbacks.</summary>
    public static void Read(Face face, MethodWriter il, Operand owner, FieldSymbol field)
    {
        (Place place, Operand site) = (new(il, owner, field), il.Literal(field.Span.ToString()));
        place.Read(site);
        il.Convert(place.Shape, Shape.Dyn);
        face.Values.Depart(il, field.Type, site);
        il.Emit(OpCodes.Ret);
    }

    public void Write()
    {
        FaceNames names = new(_type, typeof(object));
        if (face.FactoryOf(@class) is { } factory)
        {
            face.Documentation.Add(Constructor(factory), @class.Documentation, XmlDocumentation.Needs([factory]));
        }

        foreach (FieldSymbol field in @class.OwnFields.Where(field => !field.IsPrivate))
        {
            PropertyDefinition property = face.Members.AddProperty(
                _type, names.Claim(field), face.Values.TypeOf(field.Type), il => Read(face, il, il.Argument(0, _shape), field), il => Assign(il, field));
            face.Documentation.Add(property, field.Documentation, null);
        }

        foreach (MethodSymbol method in @class.OwnMethods.Where(method => method is { IsPrivate: false, Overridden: null }))
        {
            MethodDefinition defined = face.Members.AddMethod(_type, names.Claim(method), 0, method.Signature);
            MethodWriter.Write(face.Assembler, defined, il =>
            {
                face.Calls.Enter(il, method, 1);
                face.Calls.Return(il, method.Signature.Result, method.Span);
            });
            face.Documentation.Add(defined, method.Documentation, XmlDocumentation.Needs([method]));
        }
    }

    // The factory runs the checks and the initialisers. Its object is dropped, and the fields move here with their permissions.
    private MethodDefinition Constructor(MethodSymbol factory)
    {
        MethodDefinition plain = face.Assembler.Members.ConstructorOf(_type);
        if (plain.Parameters.Count == 0)
        {
            plain.IsPublic = true;
            return plain;
        }

        MethodDefinition constructor = face.Members.AddMethod(_type, plain.Name, MemberTable.ConstructorAttributes, factory.Signature with { Result = GftType.Void });
        MethodWriter.Write(face.Assembler, constructor, il =>
        {
            face.Calls.Enter(il, factory, 1);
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
        FaceCalls.Guard(il, site);
        face.Values.Arrive(il, () => il.LoadArgument(1), field.Type, site, "`value`");
        Operand value = il.Keep(Shape.Dyn);
        DynDispatchers.Exchange(il, new Place(il, il.Argument(0, _shape), field), value, site, il.Literal("`value`"), null);
        il.Emit(OpCodes.Pop);
        il.Emit(OpCodes.Ret);
    }
}
