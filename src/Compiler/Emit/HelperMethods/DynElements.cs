using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime.DotNet;
using MethodDefinition = Mono.Cecil.MethodDefinition;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.HelperMethods;

/// <summary>Generates the methods that read and swap an element through <c>Dyn</c>, with a case for each array type that can get there.</summary>
internal static class DynElements
{
    private static readonly (string, Shape)[] Element = [("target", Shape.Dyn), ("index", Shape.Dyn)];
    private static readonly (string, Shape)[] Blame = [("<site>", Helpers.Text), ("<subject>", Helpers.Text)];

    public static MethodDefinition Read(Assembler assembler, string? written)
    {
        const string Fallback = nameof(DotNetBinder.ReadElement);
        (string, Shape)[] parameters = [.. Element, .. Blame];
        return assembler.Helpers.Once((Fallback, written), () => assembler.Helpers.Define("<read>[]", Shape.Dyn, parameters, Write));

        void Write(MethodWriter il) => Cases(il, Fallback, written, 2, (place, site) =>
        {
            place.Read(site);
            il.Convert(place.Shape, Shape.Dyn);
        });
    }

    public static MethodDefinition Swap(Assembler assembler, bool isAssignment, string? written)
    {
        string fallback = isAssignment ? nameof(DotNetBinder.AssignElement) : nameof(DotNetBinder.SwapElement);
        string title = isAssignment ? "<assign>[]" : "<swap>[]";
        (string, Shape)[] parameters = [.. Element, ("value", Shape.Dyn), .. Blame, ("<stored>", Helpers.Text)];
        return assembler.Helpers.Once((fallback, written), () => assembler.Helpers.Define(title, Shape.Dyn, parameters, Write));

        void Write(MethodWriter il) => Cases(il, fallback, written, 3, (place, site) =>
        {
            Operand value = il.Fitted(il.Argument(2, Shape.Dyn), place.Type, written, 1);
            DynDispatchers.Exchange(il, place, value, site, il.Argument(5, Helpers.Text), null, isAssignment);
        });
    }

    private static void Cases(MethodWriter il, string fallback, string? written, int operands, Action<Place, Operand> use)
    {
        (Operand target, Operand site) = (il.Argument(0, Shape.Dyn), il.Argument(operands, Helpers.Text));
        foreach (ArrayType array in il.Assembler.Plan.Exposure.Arrays)
        {
            Label other = new();
            il.BranchOnType(target, array, whenIs: false, other);
            il.LoadChecked(il.Argument(1, Shape.Dyn), GftType.Int, site);
            use(new Place(il, il.As(target, Shape.OfValue(array)), il.Keep(Shape.OfValue(GftType.Int)), array.Element), site);
            il.Emit(OpCodes.Ret);
            il.Mark(other);
        }

        DynDispatchers.LoadArguments(il, 0, operands + Blame.Length);
        il.CallBinder(fallback, written);
        il.Emit(OpCodes.Ret);
    }
}
