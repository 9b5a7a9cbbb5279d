using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Steps;

/// <summary>Tests of an object's class: a test of its CLR type unless that is known, then a range of tags.</summary>
internal static class StateTests
{
    private const int MostRangeTests = 3;

    /// <summary>Loads the tag of an object that is known to have this layout.</summary>
    public static void LoadTag(this MethodWriter il, Operand value, Layout layout)
    {
        il.Load(value, value.Shape.IsObject ? value.Shape : new Shape(null, layout));
        il.Emit(OpCodes.Ldfld, il.Assembler.Imports.Field(typeof(GftObject), nameof(GftObject.Tag)));
    }

    /// <summary>Branches if the value is in that state or below, or if it is not.</summary>
    public static void BranchOnState(this MethodWriter il, Operand value, bool mayBeNull, ClassSymbol state, bool whenIs, Label target)
    {
        Layout? layout = state.IsObject ? null : il.Assembler.Layouts[state];
        bool needsTag = layout is not null && layout.LastTagOf(state) - layout.TagOf(state) + 1 < layout.States.Count;
        bool needsType = !value.Shape.IsObject || (layout is not null && value.Shape.Layout != layout);
        Label skip = new();
        if (needsType || mayBeNull || !needsTag)
        {
            il.LoadReference(value);
            if (needsType)
            {
                il.Emit(OpCodes.Isinst, il.Assembler.Types.Of(new Shape(null, layout)));
            }

            il.Emit(whenIs && !needsTag ? OpCodes.Brtrue : OpCodes.Brfalse, whenIs && needsTag ? skip : target);
        }

        if (needsTag && layout is not null)
        {
            il.BranchOnTag(value, layout, state, whenIs, target);
        }

        il.Mark(skip);
    }

    /// <summary>Branches if the value is in one of the states that the type allows.</summary>
    public static void BranchIfAllowed(this MethodWriter il, Operand value, bool mayBeNull, ObjectType type, Label target)
    {
        if (type.States is not { } states)
        {
            il.BranchOnState(value, mayBeNull, type.Class, whenIs: true, target);
            return;
        }

        Label other = new();
        Layout layout = il.Assembler.Layouts[type.Class];
        il.BranchOnState(value, mayBeNull, type.Class, whenIs: false, other);
        foreach ((int first, int last) in Runs(states.States.Select(layout.TagOf)))
        {
            il.BranchOnTags(value, layout, first, last, whenIs: true, target);
        }

        il.Mark(other);
    }

    /// <summary>Branches if an object is in none of the states that the type allows.</summary>
    public static void BranchUnlessAllowed(this MethodWriter il, Operand value, ObjectType type, Label target)
    {
        if (type.States is null)
        {
            il.BranchOnState(value, mayBeNull: false, type.Class, whenIs: false, target);
            return;
        }

        Label allowed = new();
        il.BranchIfAllowed(value, mayBeNull: false, type, allowed);
        il.Emit(OpCodes.Br, target);
        il.Mark(allowed);
    }

    /// <summary>GFT2001 unless the value is in the class of an object type.</summary>
    public static void CheckClass(this MethodWriter il, Operand value, bool mayBeNull, GftType needed, Operand site, Operand subject)
    {
        ObjectType wanted = needed.ObjectPart ?? ObjectType.Fresh(il.Assembler.Plan.Program.Object);
        Label fits = new();
        if (needed is NullableType)
        {
            value.Push();
            il.BranchOnNull(value.Shape, whenNull: true, fits);
        }

        il.BranchIfAllowed(value, mayBeNull && needed is not NullableType, wanted, fits);
        il.Fail(nameof(Failures.WrongClass), site, subject, il.AsDyn(value), il.Literal(wanted.StateSpelling));
        il.Mark(fits);
    }

    /// <summary>
    /// Goes to the label of the lowest listed state that an object of this layout is in, and falls through if there is none.
    /// Parents come first in the list.
    /// </summary>
    public static void SwitchOnState(this MethodWriter il, Operand value, Layout layout, IReadOnlyList<(ClassSymbol State, Label Label)> cases)
    {
        if (cases.Count <= MostRangeTests)
        {
            foreach ((ClassSymbol state, Label label) in cases.Reverse())
            {
                il.BranchOnTag(value, layout, state, whenIs: true, label);
            }

            return;
        }

        Label none = new();
        int first = cases.Min(each => layout.TagOf(each.State));
        Label[] table = new Label[cases.Max(each => layout.LastTagOf(each.State)) - first + 1];
        Array.Fill(table, none);
        foreach ((ClassSymbol state, Label label) in cases)
        {
            Array.Fill(table, label, layout.TagOf(state) - first, layout.LastTagOf(state) - layout.TagOf(state) + 1);
        }

        LoadTagFrom(il, value, layout, first);
        il.Switch(table);
        il.Mark(none);
    }

    /// <summary>As <see cref="SwitchOnState"/>, for any value, and for fixed classes as well as states.</summary>
    public static void SwitchOnClass(this MethodWriter il, Operand value, IReadOnlyList<(ClassSymbol Class, Label Label)> cases)
    {
        foreach (var states in cases.Where(each => each.Class.Kind == ClassKind.State).GroupBy(each => il.Assembler.Layouts[each.Class]))
        {
            Label other = new();
            if (value.Shape.Layout != states.Key)
            {
                il.LoadReference(value);
                il.Emit(OpCodes.Isinst, il.Assembler.Types.ClassOf(states.Key));
                il.Emit(OpCodes.Brfalse, other);
            }

            il.SwitchOnState(value, states.Key, [.. states]);
            il.Mark(other);
        }

        foreach ((ClassSymbol @class, Label label) in cases.Where(each => each.Class.Kind != ClassKind.State).Reverse())
        {
            il.BranchOnType(value, new FixedType(@class), whenIs: true, label);
        }
    }

    public static void BranchOnTag(this MethodWriter il, Operand value, Layout layout, ClassSymbol state, bool whenIs, Label target) =>
        il.BranchOnTags(value, layout, layout.TagOf(state), layout.LastTagOf(state), whenIs, target);

    private static IEnumerable<(int First, int Last)> Runs(IEnumerable<int> tags) =>
        tags.Order().Index().GroupBy(each => each.Item - each.Index, each => each.Item).Select(run => (run.First(), run.Last()));

    private static void BranchOnTags(this MethodWriter il, Operand value, Layout layout, int first, int last, bool whenIs, Label target)
    {
        if (whenIs && first == 0 && last == layout.States.Count - 1)
        {
            il.Emit(OpCodes.Br, target);
            return;
        }

        LoadTagFrom(il, value, layout, first == last ? 0 : first);
        il.LoadInt(first == last ? first : last - first);
        il.Emit(first == last ? (whenIs ? OpCodes.Beq : OpCodes.Bne_Un) : (whenIs ? OpCodes.Ble_Un : OpCodes.Bgt_Un), target);
    }

    private static void LoadTagFrom(MethodWriter il, Operand value, Layout layout, int origin)
    {
        il.LoadTag(value, layout);
        if (origin != 0)
        {
            il.LoadInt(origin);
            il.Emit(OpCodes.Sub);
        }
    }
}
