using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.Tracking;
using Mono.Cecil;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Metadata;

/// <summary>Writes what the runtime asks of a layout: its constructor, and the names and parents of its states.</summary>
internal static class LayoutClasses
{
    public static void Complete(Assembler assembler, Layout layout)
    {
        TypeDefinition type = assembler.Types.ClassOf(layout);
        TypeSystem system = assembler.Module.TypeSystem;
        MethodWriter.Write(assembler, assembler.Members.ConstructorOf(type), il =>
        {
            il.LoadArgument(0);
            il.Emit(OpCodes.Call, assembler.Imports.Constructor(layout.IsTracked ? typeof(TrackedObject) : typeof(GftObject)));
            il.Emit(OpCodes.Ret);
        });

        if (layout.States.Any(state => state.IsRelationshipEnd || assembler.Plan.Outside.CanRelate(state)) || assembler.Plan.Program.Object.IsRelationshipEnd)
        {
            RelatedClasses.Complete(assembler, type);
        }

        MethodDefinition? nameOf = null;
        if (layout.IsTracked)
        {
            nameOf = ByTag("NameOf", system.String);
            MethodWriter.Add(assembler, type, nameOf, il => Table(il, layout, () => il.LoadArgument(1), state => il.LoadString(state.Name)));
            MethodWriter.Add(assembler, type, ByTag("ParentOf", system.Int32), il => Table(il, layout, () => il.LoadArgument(1), state => il.LoadInt(layout.ParentTag(state))));
        }

        MethodAttributes getter = MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.HideBySig;
        MethodWriter.Add(assembler, type, new MethodDefinition("get_StateName", getter, system.String), il =>
        {
            void LoadTag() => il.LoadTag(il.Argument(0, new Shape(null, layout)), layout);
            if (nameOf is null)
            {
                Table(il, layout, LoadTag, state => il.LoadString(state.Name));
                return;
            }

            il.LoadArgument(0);
            LoadTag();
            il.Emit(OpCodes.Call, nameOf);
            il.Emit(OpCodes.Ret);
        });

        MethodDefinition ByTag(string name, TypeReference result) => new(name, MethodAttributes.Family | MethodAttributes.Virtual | MethodAttributes.HideBySig, result)
        {
            Parameters = { new ParameterDefinition("tag", ParameterAttributes.None, system.Int32) },
        };
    }

    private static void Table(MethodWriter il, Layout layout, Action loadTag, Action<ClassSymbol> loadAnswer)
    {
        Label[] labels = [.. layout.States.Select(_ => new Label())];
        if (labels.Length > 1)
        {
            loadTag();
            il.Switch(labels);
        }

        for (int tag = 0; tag < labels.Length; tag++)
        {
            il.Mark(labels[tag]);
            loadAnswer(layout.States[tag]);
            il.Emit(OpCodes.Ret);
        }
    }
}
