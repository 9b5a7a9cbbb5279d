using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.HelperMethods;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;
using Gft.Runtime.Linking;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Linking;

/// <summary>Implements <see cref="IDynMembers"/> on one class, for the <c>Dyn</c> operations of other assemblies.</summary>
/// <param name="layout">Null for a fixed class.</param>
internal sealed class ForeignMembers(Assembler assembler, TypeDefinition type, Shape shape, Layout? layout)
{
    public static void Add(Assembler assembler)
    {
        foreach (Layout layout in assembler.Layouts.All.Where(layout => !layout.States[0].IsImported()))
        {
            new ForeignMembers(assembler, assembler.Types.ClassOf(layout), new Shape(null, layout), layout).Implement(
                layout.States.Where(state => !state.IsAbstract),
                layout.States.SelectMany(state => state.OwnMethods).Where(method => method is { IsPrivate: false, IsAbstract: false }),
                layout.States.SelectMany(state => state.OwnFields));
        }

        foreach (ClassSymbol @class in assembler.Plan.Program.Classes.Where(@class => @class is { Kind: ClassKind.Fixed, IsAbstract: false } && !@class.IsImported()))
        {
            new ForeignMembers(assembler, assembler.Types.ClassOf(@class), Shape.OfValue(new FixedType(@class)), null)
                .Implement([@class], OwnCode.PublicMethodsOf(@class), @class.Fields);
        }
    }

    /// <summary>Implements a method of an interface under a name that no one can call.</summary>
    public static void Override(Assembler assembler, TypeDefinition type, MethodReference slot, Action<MethodWriter> body)
    {
        MethodAttributes attributes = MethodAttributes.Private | MethodAttributes.Final | MethodAttributes.Virtual | MethodAttributes.HideBySig;
        MethodDefinition method = new($"<{slot.Name}>", attributes | (type.IsInterface ? 0 : MethodAttributes.NewSlot), slot.ReturnType) { Overrides = { slot } };
        foreach (ParameterDefinition parameter in slot.Parameters)
        {
            method.Parameters.Add(new ParameterDefinition(parameter.ParameterType));
        }

        MethodWriter.Add(assembler, type, method, body);
    }

    /// <summary>For the class that wraps a delegate, which the plan knows nothing of.</summary>
    public void ImplementFunction(MethodSymbol invoke) => Implement([], [invoke], []);

    private void Implement(IEnumerable<ClassSymbol> classes, IEnumerable<MethodSymbol> methods, IEnumerable<FieldSymbol> fields)
    {
        type.Interfaces.Add(new InterfaceImplementation(assembler.Imports.Type(typeof(IDynMembers))));
        List<FieldSymbol> visible = [.. fields.Where(field => !field.IsPrivate)];
        ByName(nameof(IDynMembers.CallMethod), methods, method => method.Owner, Call);
        ByName(nameof(IDynMembers.ReadField), visible, field => field.Owner, (il, field, _) =>
        {
            Place place = new(il, il.Argument(0, shape), field);
            place.Read(il.Argument(2, Helpers.Text));
            il.Convert(place.Shape, Shape.Dyn);
        });
        ByName(nameof(IDynMembers.SwapField), visible, field => field.Owner, (il, field, _) => Swap(il, field, isAssignment: false));
        if (visible.Exists(field => field.LendsObject()))
        {
            ByName(nameof(IDynMembers.AssignField), visible, field => field.Owner, (il, field, _) => Swap(il, field, isAssignment: true));
        }

        if (ForeignNumbers.Among([.. visible, .. methods]) is { Count: > 0 } numbers)
        {
            type.Interfaces.Add(new InterfaceImplementation(assembler.Imports.Type(typeof(IDynNumbers))));
            ByName(
                nameof(IDynNumbers.TypeOf), numbers, ForeignNumbers.OwnerOf, (il, member, _) => ForeignNumbers.Answer(il, member), typeof(IDynNumbers));
        }

        Override(assembler, type, assembler.Imports.Method(typeof(IDynMembers), nameof(IDynMembers.Copy)), il =>
        {
            Label none = new();
            Choose(il, [.. classes], @class => @class, none, @class => Clones.Copy(il, il.AsDyn(il.Argument(0, shape)), @class, il.Argument(1, Helpers.Text)));
            Absent(il, none);
        });
    }

    private void Swap(MethodWriter il, FieldSymbol field, bool isAssignment)
    {
        Operand Text(int index) => il.Argument(index, Helpers.Text);

        Operand value = il.Argument(2, Shape.Dyn);
        DynDispatchers.SwapField(il, il.Argument(0, shape), field, value, (Text(3), Text(4), Text(5)), isAssignment);
    }

    private void Call(MethodWriter il, MethodSymbol method, Label none)
    {
        Function? late = method.IsAbstract ? Adapters.Between(Adapters.Untyped(method.Signature), method, method.Owner) : null;
        MethodSymbol adapter = late?.Symbol ?? assembler.Plan.Targets.FromDyn(method);
        il.LoadArgument(2);
        il.Emit(OpCodes.Ldlen);
        il.Emit(OpCodes.Conv_I4);
        il.LoadInt(method.Signature.Arity);
        il.Emit(OpCodes.Bne_Un, none);
        il.Load(il.Argument(0, shape), assembler.Plan.ParameterTypeOf(adapter, 0));
        for (int i = 0; i < method.Signature.Arity; i++)
        {
            il.LoadArgument(2);
            il.LoadInt(i);
            il.Emit(OpCodes.Ldelem_Any, assembler.Types.Of(Shape.Dyn));
        }

        il.LoadArgument(3);
        il.Emit(OpCodes.Call, late is null ? assembler.Members.MethodOf(adapter) : assembler.Add(late));
    }

    private void ByName<TMember>(
        string operation, IEnumerable<TMember> members, Func<TMember, ClassSymbol?> ownerOf, Action<MethodWriter, TMember, Label> use, Type? contract = null)
        where TMember : MemberSymbol => Override(assembler, type, assembler.Imports.Method(contract ?? typeof(IDynMembers), operation), il =>
        {
            Label none = new();
            foreach (IGrouping<string, TMember> namesakes in members.GroupBy(member => member.Name))
            {
                Label next = new();
                il.LoadArgument(1);
                il.LoadString(namesakes.Key);
                il.Call(typeof(string), "op_Equality");
                il.Emit(OpCodes.Brfalse, next);
                Choose(il, [.. namesakes], ownerOf, none, member =>
                {
                    use(il, member, none);
                    il.Emit(OpCodes.Ret);
                });
                il.Mark(next);
            }

            Absent(il, none);
        });

    // Runs `use`, which ends the method, for the item of the lowest state that the object is in.
    private void Choose<T>(MethodWriter il, List<T> items, Func<T, ClassSymbol?> ownerOf, Label none, Action<T> use)
    {
        Label[] labels = [.. items.Select(_ => new Label())];
        if (layout is not null)
        {
            il.SwitchOnState(il.Argument(0, shape), layout, [.. items.Select(ownerOf).OfType<ClassSymbol>().Zip(labels)]);
            il.Emit(OpCodes.Br, none);
        }

        foreach ((T item, Label label) in items.Zip(labels))
        {
            il.Mark(label);
            use(item);
        }
    }

    private static void Absent(MethodWriter il, Label none)
    {
        il.Mark(none);
        il.Call(typeof(Dyn), "get_Lent");
        il.Emit(OpCodes.Ret);
    }
}
