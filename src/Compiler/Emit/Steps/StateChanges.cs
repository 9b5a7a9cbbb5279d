using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using Mono.Cecil;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Steps;

/// <summary>Makes objects, and changes their states in place.</summary>
internal static class StateChanges
{
    private const int MostInlineClears = 8;

    /// <summary>Leaves a new object on the stack; it pushes each field once, in order.</summary>
    public static void Create(this MethodWriter il, ClassSymbol @class, IReadOnlyList<Operand> fields)
    {
        Assembler assembler = il.Assembler;
        MethodReference constructor = assembler.Members.ConstructorOf(assembler.Types.ClassOf(@class));
        if (@class.Kind != ClassKind.State)
        {
            foreach ((FieldSymbol field, Operand value) in @class.Fields.Zip(fields))
            {
                il.Load(value, field.Type);
            }

            il.Emit(OpCodes.Newobj, constructor);
            return;
        }

        il.Emit(OpCodes.Newobj, constructor);
        Write(il, new Operand(new Shape(null, assembler.Layouts[@class]), () => il.Emit(OpCodes.Dup)), @class, @class.Fields.Zip(fields), writesTag: true);
    }

    /// <param name="from">The static class of the target.</param>
    // (Eupdate)
    public static void ChangeState(this MethodWriter il, Operand target, ClassSymbol from, ClassSymbol to, IEnumerable<(FieldSymbol Field, Operand Value)> writes, bool writesTag = true)
    {
        Layout layout = il.Assembler.Layouts[to];
        target = il.As(target, new Shape(null, layout));
        if (layout.HasCountedFields(from, il.Assembler.Layouts))
        {
            target.Push();
            il.Emit(OpCodes.Call, FieldReleaser(il.Assembler, layout, from));
        }

        List<Slot> possible = layout.ReferenceSlotsOf(from);
        if (possible.Count > MostInlineClears)
        {
            target.Push();
            il.Emit(OpCodes.Call, Clearer(il.Assembler, layout, from, to));
        }
        else
        {
            Clear(il, target, layout, from, to);
        }

        Write(il, target, to, writes, writesTag);
    }

    private static void Write(MethodWriter il, Operand target, ClassSymbol state, IEnumerable<(FieldSymbol Field, Operand Value)> writes, bool writesTag)
    {
        if (writesTag)
        {
            target.Push();
            il.LoadInt(il.Assembler.Layouts[state].TagOf(state));
            il.Emit(OpCodes.Stfld, il.Assembler.Imports.Field(typeof(GftObject), nameof(GftObject.Tag)));
        }

        foreach ((FieldSymbol field, Operand value) in writes)
        {
            new Place(il, target, field).Write(value);
        }
    }

    private static void Clear(MethodWriter il, Operand target, Layout layout, ClassSymbol from, ClassSymbol to)
    {
        foreach (Slot slot in layout.ReferenceSlotsOf(from).Except(to.Fields.Select(layout.SlotOf)))
        {
            target.Push();
            il.LoadDefault(slot.Shape);
            il.Emit(OpCodes.Stfld, il.Assembler.Members.FieldOf(layout, slot));
        }
    }

    private static MethodDefinition Clearer(Assembler assembler, Layout layout, ClassSymbol from, ClassSymbol to) =>
        OnObject(assembler, (nameof(Clearer), from, to), $"<clear>{from.Name} to {to.Name}", layout, (il, target) => Clear(il, target, layout, from, to));

    // Each state releases its own fields, then goes on to the nearest state above it that has any.
    private static MethodDefinition FieldReleaser(Assembler assembler, Layout layout, ClassSymbol from) =>
        OnObject(assembler, (nameof(FieldReleaser), layout, from), $"<release>{from.Name}", layout, (il, target) =>
        {
            Label always = new();
            List<(ClassSymbol State, Label Label)> cases =
            [
                .. layout.FamilyOf(from).Where(state => state != from && state.OwnFields.Any(field => assembler.Layouts.IsCounted(field.Type))).Select(state => (state, new Label())),
            ];
            il.SwitchOnState(target, layout, cases);
            Stack<(ClassSymbol State, Label Label)> above = [];
            Label next = always;
            foreach ((ClassSymbol state, Label label) in cases)
            {
                il.Emit(OpCodes.Br, next);
                while (above.TryPeek(out (ClassSymbol State, Label) last) && !state.IsSubclassOf(last.State))
                {
                    above.Pop();
                }

                il.Mark(label);
                Release(il, target, state.OwnFields);
                next = above.Count > 0 ? above.Peek().Label : always;
                above.Push((state, label));
            }

            if (next != always)
            {
                il.Emit(OpCodes.Br, next);
            }

            il.Mark(always);
            Release(il, target, from.Fields);
        });

    private static void Release(MethodWriter il, Operand target, IEnumerable<FieldSymbol> fields)
    {
        foreach (FieldSymbol field in fields)
        {
            new Place(il, target, field).Release();
        }
    }

    private static MethodDefinition OnObject(Assembler assembler, object key, string name, Layout layout, Action<MethodWriter, Operand> body)
    {
        Shape shape = new(null, layout);
        return assembler.Helpers.Once(key, () => assembler.Helpers.Define(name, Shape.OfValue(GftType.Void), [("target", shape)], il =>
        {
            body(il, il.Argument(0, shape));
            il.Emit(OpCodes.Ret);
        }));
    }
}
