using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Steps;

/// <summary>What stands in a location while its value is lent: null, or a spare object if the location is nullable.</summary>
internal static class LoanMarkers
{
    public static void LoadMarker(this MethodWriter il, GftType location)
    {
        if (location is NullableType)
        {
            Layouts layouts = il.Assembler.Layouts;
            il.Emit(OpCodes.Ldsfld, il.Assembler.Plan.Outside.SharesObjects
                ? il.Assembler.Shared.Marker(layouts.Of(location))
                : il.Assembler.Helpers.MarkerOf(layouts.Of(location) ?? layouts[il.Assembler.Plan.Program.Object]));
        }
        else
        {
            il.Emit(OpCodes.Ldnull);
        }
    }

    /// <summary>Branches if the top of the stack is the marker, or if it is not.</summary>
    public static void BranchOnMarker(this MethodWriter il, GftType location, bool whenMarker, Label target)
    {
        if (location is NullableType)
        {
            il.LoadMarker(location);
            il.Emit(whenMarker ? OpCodes.Beq : OpCodes.Bne_Un, target);
        }
        else
        {
            il.Emit(whenMarker ? OpCodes.Brfalse : OpCodes.Brtrue, target);
        }
    }

    public static void BranchUnlessMarker(this MethodWriter il, GftType location, Label target) => il.BranchOnMarker(location, whenMarker: false, target);
}
