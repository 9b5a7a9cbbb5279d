using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.DotNet;
using Gft.Compiler.Gftil;
using Mono.Cecil;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Steps;

/// <summary>Emits reads and writes through the <c>ref</c> result of a .NET member.</summary>
internal static class ReferenceSteps
{
    public static void Emit(Frame frame, ClrLoad load)
    {
        frame[load.Reference].Push();
        frame.Il.Emit(OpCodes.Ldobj, ReferentOf(frame, load.Reference));
        frame.Il.Arrive(load.Result.BaseType, frame.Site(load.Span), $"`{load.Type.Source.QualifiedName}`");
        frame.Store(load.Result, load.Result.BaseType);
    }

    public static void Emit(Frame frame, ClrStore store)
    {
        frame[store.Reference].Push();
        frame.Load(store.Value, store.Referent);
        frame.Il.Depart(store.Referent);
        frame.Il.Emit(OpCodes.Stobj, ReferentOf(frame, store.Reference));
    }

    private static TypeReference ReferentOf(Frame frame, Variable reference) =>
        ((ByReferenceType)frame.Il.Assembler.Types.Of(reference.BaseType)).ElementType;
}
