using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.HelperMethods;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Optimization;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;
using Mono.Cecil;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.DotNet;

/// <summary>Writes the methods by which .NET enters GFT code: those behind delegates, and those of interfaces.</summary>
internal sealed class Entries(Assembler assembler, DotNetImports imports)
{
    private const MethodAttributes Explicit =
        MethodAttributes.Private | MethodAttributes.Final | MethodAttributes.Virtual | MethodAttributes.NewSlot | MethodAttributes.HideBySig;

    /// <summary>A static method whose first parameter is the function, for the delegate to close over.</summary>
    public MethodDefinition For(ClrDelegate step, ClrMember signature) => assembler.Helpers.Once((step.Invoke, signature.Owner, step.Span), () =>
    {
        MethodDefinition entry = assembler.Members.AddStatic(null, "<delegate>", imports.Type(signature.Result));
        entry.Parameters.Add(new ParameterDefinition(assembler.Types.Of(step.Function.BaseType)));
        Write(entry, signature, step.Invoke, step.Span);
        return entry;
    });

    public void Add(Bridge bridge, TypeDefinition owner)
    {
        MethodDefinition entry = new($"<{owner.Methods.Count}>{bridge.Slot.Name}", Explicit, imports.Type(bridge.Slot.Result)) { Overrides = { imports.Method(bridge.Slot) } };
        owner.Methods.Add(entry);
        Write(entry, bridge.Slot, bridge.Method, bridge.Method.Span);
    }

    /// <summary>Makes .NET show a fixed object as <c>print</c> does.</summary>
    public void AddToString(TypeDefinition owner)
    {
        MethodDefinition method = new("<ToString>", Explicit, assembler.Module.TypeSystem.String) { Overrides = { assembler.Imports.Method(typeof(object), nameof(ToString)) } };
        MethodWriter.Add(assembler, owner, method, il =>
        {
            il.LoadArgument(0);
            il.Emit(OpCodes.Callvirt, assembler.Imports.Method(typeof(IFixedObject), "get_ClassName"));
            il.Emit(OpCodes.Ret);
        });
    }

    private void Write(MethodDefinition entry, ClrMember slot, MethodSymbol method, Span span)
    {
        foreach (ClrParameter parameter in slot.Parameters)
        {
            entry.Parameters.Add(new ParameterDefinition(parameter.Name, ParameterAttributes.None, imports.Type(parameter.Type)));
        }

        MethodWriter.Write(assembler, entry, il =>
        {
            Operand site = il.Literal(span.ToString());
            site.Push();
            il.Call(typeof(Callbacks), nameof(Callbacks.Enter));
            il.LoadArgument(0);
            foreach ((int index, Parameter parameter) in method.Signature.Explicit.Index())
            {
                GftType given = slot.Parameters[index].Type;
                il.LoadArgument(index + 1);
                il.Arrive(parameter.Incoming is DynType ? given.OrNull() : parameter.Incoming, site, DotNetFailures.Caller);
                il.Convert(Shape.OfValue(given), Shape.OfValue(parameter.Incoming));
            }

            il.Emit(OpCodes.Callvirt, assembler.Members.MethodOf(method));
            Return(il, method.Signature.Result, slot.Result);
        });
    }

    private static void Return(MethodWriter il, GftType given, GftType wanted)
    {
        if (wanted != GftType.Void)
        {
            il.Convert(il.Assembler.Layouts.ShapeOf(given), Shape.OfValue(wanted));
            il.Depart(wanted);
        }
        else if (given != GftType.Void)
        {
            il.Emit(OpCodes.Pop);
        }

        il.Emit(OpCodes.Ret);
    }
}
