using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.HelperMethods;
using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Steps;

/// <summary>The test before a change of state that no field of the object is on loan.</summary>
internal static class LoanChecks
{
    /// <summary>GFT2006 if a field of an object of that static class and layout is on loan. No code if none can be.</summary>
    public static void CheckLoans(
        this MethodWriter il, Operand target, ClassSymbol from, Layout layout, IReadOnlyList<FieldSymbol> dropped, Operand site)
    {
        List<FieldSymbol> fields = [.. il.Assembler.Plan.Loans.FieldsOnLoan(from, layout).Except(dropped)];
        if (fields.Count == 0)
        {
            return;
        }

        string suffix = string.Concat(dropped.Select(field => $"-{field.Name}"));
        Helpers helpers = il.Assembler.Helpers;
        Shape shape = new(null, layout);
        (string, Shape)[] parameters = [("target", shape), ("<site>", Helpers.Text)];
        void Write(MethodWriter body) => WriteCheck(body, body.Argument(0, shape), from, fields, body.Argument(1, Helpers.Text));

        il.Load(target, shape);
        site.Push();
        il.Emit(OpCodes.Call, helpers.Once(
            (nameof(LoanChecks), from, layout, suffix),
            () => helpers.Define($"<check loans>{from.Name}{suffix}", Shape.OfValue(GftType.Void), parameters, Write)));
    }

    private static void WriteCheck(MethodWriter il, Operand target, ClassSymbol from, List<FieldSymbol> fields, Operand site)
    {
        if (fields.Exists(field => field.LendsStruct()))
        {
            target.Push();
            site.Push();
            il.Call(typeof(FieldLoans), nameof(FieldLoans.RequireNoStruct));
        }

        List<FieldSymbol> marked = fields.FindAll(field => field.LendsObject());
        Label hasMarker = new();
        marked.ForEach(field => BranchIfLent(il, target, from, field, hasMarker));
        il.Emit(OpCodes.Ret);
        if (marked.Count == 0)
        {
            return;
        }

        il.Mark(hasMarker);
        foreach (FieldSymbol field in marked)
        {
            (Label lent, Label next) = (new(), new());
            BranchIfLent(il, target, from, field, lent);
            il.Emit(OpCodes.Br, next);
            il.Mark(lent);
            target.Push();
            il.LoadString(field.Name);
            site.Push();
            il.Call(typeof(FieldLoans), nameof(FieldLoans.RequireAbandoned));
            il.Mark(next);
        }

        target.Push();
        il.Call(typeof(FieldLoans), nameof(FieldLoans.ForgetAbandoned));
        il.Emit(OpCodes.Ret);
    }

    private static void BranchIfLent(MethodWriter il, Operand target, ClassSymbol from, FieldSymbol field, Label lent)
    {
        Label absent = new();
        if (!from.IsSubclassOf(field.Owner))
        {
            il.BranchOnState(target, mayBeNull: false, field.Owner, whenIs: false, absent);
        }

        new Place(il, target, field).Value.Push();
        il.BranchOnMarker(field.Type, whenMarker: true, lent);
        il.Mark(absent);
    }
}
