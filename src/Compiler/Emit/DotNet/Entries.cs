using Gft.Compiler.Emit.Bodies;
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
    /// <summary>A static method whose first parameter is the function, for the delegate to close over.</summary>
    public MethodDefinition For(ClrDelegate step, ClrMember signature) => assembler.Helpers.Once((step.Invoke, signature.Owner, step.Span), () =>
    {
        MethodDefinition entry = assembler.Members.AddStatic(null, "<delegate>", imports.Type(signature.Result));
        entry.Parameters.Add(new ParameterDefinition(assembler.Types.Of(step.Function.BaseType)));
        imports.CopySignature(signature, entry);
        Write(entry, signature, step.Invoke, step.Span);
        return entry;
    });

    public void Add(Bridge bridge, TypeDefinition owner) =>
        Write(imports.AddImplementation(owner, bridge.Slot), bridge.Slot, bridge.Method, bridge.Method.Span);

    /// <summary>Makes .NET show a fixed object as <c>print</c> does.</summary>
    public void AddToString(TypeDefinition owner)
    {
        MethodDefinition method = new("<ToString>", ClrImporter.Explicit, assembler.Module.TypeSystem.String);
        method.Overrides.Add(assembler.Imports.Method(typeof(object), nameof(ToString)));
        MethodWriter.Add(assembler, owner, method, il =>
        {
            il.LoadArgument(0);
            il.Emit(OpCodes.Callvirt, assembler.Imports.Method(typeof(IFixedObject), "get_ClassName"));
            il.Emit(OpCodes.Ret);
        });
    }

    private void Write(MethodDefinition entry, ClrMember slot, MethodSymbol method, Span span) =>
        MethodWriter.Write(assembler, entry, il =>
        {
            Operand site = il.Literal(span.ToString());
            site.Push();
            il.Call(typeof(Callbacks), nameof(Callbacks.Enter));
            il.LoadArgument(0);
            foreach ((int index, Parameter parameter) in method.Signature.Explicit.Index())
            {
                il.LoadArgument(index + 1);
                Receive(il, slot.Parameters[index], parameter.Incoming, site);
            }

            il.Emit(OpCodes.Callvirt, assembler.Members.MethodOf(method));
            Return(il, method.Signature.Result, slot);
        });

    private void Receive(MethodWriter il, ClrParameter given, GftType wanted, Operand site)
    {
        if (given.Passing == ClrPassing.In)
        {
            il.Emit(OpCodes.Ldobj, imports.Type(given.Type));
        }

        // `Dyn` takes any value, so there is nothing to check.
        if (wanted is not DynType || given.Type is DynType)
        {
            il.Arrive(wanted, site, DotNetFailures.Caller);
        }

        il.Convert(Shape.OfValue(given.Type), Shape.OfValue(wanted));
    }

    private void Return(MethodWriter il, GftType given, ClrMember slot)
    {
        if (slot.Result != GftType.Void)
        {
            il.Convert(assembler.Layouts.ShapeOf(given), Shape.OfValue(slot.Result));
            il.Depart(slot.Result);
        }
        else if (given != GftType.Void)
        {
            il.Emit(OpCodes.Pop);
        }

        if (slot.ResultPassing == ClrPassing.In)
        {
            MethodReference keep = assembler.Imports.Method(typeof(ReadOnlyResults), nameof(ReadOnlyResults.Of));
            il.Emit(OpCodes.Call, assembler.Imports.Instantiate(keep, imports.Type(slot.Result)));
        }

        il.Emit(OpCodes.Ret);
    }
}
