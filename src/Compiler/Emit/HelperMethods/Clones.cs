using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.Linking;
using Mono.Cecil;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.HelperMethods;

/// <summary>Generates the method that clones the values of one static type.</summary>
internal static class Clones
{
    public static MethodDefinition For(Assembler assembler, GftType type)
    {
        Shape shape = assembler.Layouts.ShapeOf(type);
        return assembler.Helpers.Once(
            (nameof(Clones), type.ObjectPart?.Class ?? (object)type),
            () => assembler.Helpers.Define($"<clone>{type.ObjectPart?.Class.Name ?? type.ShortSpelling}", shape, [("source", shape), ("<site>", Helpers.Text)], il =>
            {
                (Operand source, Operand site) = (il.Argument(0, shape), il.Argument(1, Helpers.Text));
                if (assembler.Plan.Outside.SharesDyn)
                {
                    // The object's own assembly knows its class.
                    il.Load(source, Shape.Dyn);
                    site.Push();
                    il.Call(typeof(IDynMembers), nameof(IDynMembers.CopyOf));
                    il.Convert(Shape.Dyn, shape);
                    il.Emit(OpCodes.Ret);
                    return;
                }

                (ClassSymbol Class, Label Label)[] cases = [.. Candidates(assembler, type).Where(@class => !@class.IsAbstract).Select(@class => (@class, new Label()))];
                il.SwitchOnClass(source, cases);
                il.Fail(nameof(Failures.CloneOfNoObject), site, il.AsDyn(source));
                foreach ((ClassSymbol @class, Label label) in cases)
                {
                    il.Mark(label);
                    Copy(il, source, @class, site);
                }
            }));
    }

    private static IEnumerable<ClassSymbol> Candidates(Assembler assembler, GftType type)
    {
        if (assembler.Layouts.Of(type) is { } layout && type.ObjectPart is { Class: var known })
        {
            return layout.FamilyOf(known);
        }

        IEnumerable<ClassSymbol> states = assembler.Layouts.All.Where(each => each.IsExposed).SelectMany(each => each.States);
        IEnumerable<ClassSymbol> others = assembler.Plan.Program.Classes.Where(@class => @class.Kind == ClassKind.Fixed);
        return type switch
        {
            ObjectType => states,
            DynType => states.Concat(others.Where(assembler.Plan.Exposure.IsExposed)),
            _ => others.Where(@class => new FixedType(@class).IsSubtypeOf(type)),
        };
    }

    /// <summary>Returns a copy of an object of exactly that class, in the shape of the source.</summary>
    public static void Copy(MethodWriter il, Operand source, ClassSymbol @class, Operand site)
    {
        bool isOnce = @class.Origin == ClassOrigin.OnceFunction;
        if (@class.Fields.FirstOrDefault(field => field.Type.ObjectPart is { Access: Access.Full }) is var owning && (isOnce || owning is not null))
        {
            Operand field = isOnce || owning is null ? new Operand(Helpers.Text, () => il.Emit(OpCodes.Ldnull)) : il.Literal(owning.Name);
            il.Fail(nameof(Failures.NotCloneable), site, il.AsDyn(source), field);
            return;
        }

        Place[] fields = [.. @class.Fields.Select(field => new Place(il, source, field))];
        foreach (Place field in fields)
        {
            il.CountReference(field.Value, field.Type, 1);
        }

        il.Create(@class, [.. fields.Select(field => field.Value)]);
        if (@class.FindMethod(Duplicate.FinisherName) is { } finisher)
        {
            il.Emit(OpCodes.Dup);
            il.Emit(OpCodes.Call, il.Assembler.Members.MethodOf(finisher));
        }

        il.Convert(Place.OwnerShape(il.Assembler.Layouts, @class), source.Shape);
        il.Emit(OpCodes.Ret);
    }
}
