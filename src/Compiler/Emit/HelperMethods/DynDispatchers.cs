using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime.DotNet;
using Gft.Runtime.Linking;
using Gft.Runtime.Tracking;
using Mono.Cecil;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.HelperMethods;

/// <summary>
/// Generates one method for each name that is called, read or swapped through <c>Dyn</c>. It tests for each class that has such a
/// member, and leaves any other value to <see cref="DotNetBinder"/>.
/// </summary>
internal static class DynDispatchers
{
    private const int MostInlinedCases = 2;

    // (GEinvoke_d)
    public static MethodDefinition Call(Assembler assembler, string name, int arity, string? written) =>
        assembler.Helpers.Once((nameof(Call), name, arity, written), () => DefineCall(assembler, name, arity, written));

    private static MethodDefinition DefineCall(Assembler assembler, string name, int arity, string? written)
    {
        (string, Shape)[] parameters = [.. Enumerable.Range(1, arity).Select(i => ($"argument{i}", Shape.Dyn))];
        return Define<MethodSymbol>(assembler, $"<call>{name}", name, parameters, [], method => !method.IsAbstract && method.Signature.Arity == arity, Invoke, Fallback);

        void Invoke(MethodWriter il, MethodSymbol method)
        {
            MethodSymbol adapter = assembler.Plan.Targets.FromDyn(method);
            il.Load(il.Argument(0, Shape.Dyn), assembler.Plan.ParameterTypeOf(adapter, 0));
            for (int i = 0; i < arity; i++)
            {
                il.Fitted(il.Argument(i + 1, Shape.Dyn), method.Signature.Parameters[i + 1].Incoming, written, i).Push();
            }

            il.LoadArgument(arity + 1);
            il.Emit(OpCodes.Call, assembler.Members.MethodOf(adapter));
        }

        void Fallback(MethodWriter il)
        {
            il.LoadArgument(0);
            il.LoadString(name);
            il.LoadInt(arity);
            il.Emit(OpCodes.Newarr, assembler.Types.Of(Shape.Dyn));
            for (int i = 0; i < arity; i++)
            {
                il.Emit(OpCodes.Dup);
                il.LoadInt(i);
                il.LoadArgument(i + 1);
                il.Emit(OpCodes.Stelem_Any, assembler.Types.Of(Shape.Dyn));
            }

            LoadArguments(il, arity + 1, 2);
            il.CallBinder(nameof(DotNetBinder.Call), written);
        }
    }

    // (GEfield_d)
    public static MethodDefinition Read(Assembler assembler, string name) => assembler.Helpers.Once((nameof(Read), name), () => Define<FieldSymbol>(
        assembler,
        $"<read>{name}",
        name,
        [],
        [],
        _ => true,
        (il, field) =>
        {
            Place place = new(il, il.Argument(0, Shape.Dyn), field);
            place.Read(il.Argument(1, Helpers.Text));
            il.Convert(place.Shape, Shape.Dyn);
        },
        il => Bind(il, typeof(DotNetBinder), nameof(DotNetBinder.Read), name, 2)));

    // (GEswap_d)
    public static MethodDefinition Swap(Assembler assembler, string name, bool isAssignment, string? written)
    {
        string title = isAssignment ? $"<assign>{name}" : $"<swap>{name}";
        return assembler.Helpers.Once((nameof(Swap), title, written), () => Define<FieldSymbol>(
            assembler, title, name, [("value", Shape.Dyn)], [("<stored>", Helpers.Text)], _ => true, SwapOwn, Fallback));

        void SwapOwn(MethodWriter il, FieldSymbol field)
        {
            Operand Text(int index) => il.Argument(index, Helpers.Text);
            Operand value = il.Fitted(il.Argument(1, Shape.Dyn), field.Type, written, 0);
            SwapField(il, il.Argument(0, Shape.Dyn), field, value, (Text(2), Text(3), Text(4)), isAssignment);
        }

        void Fallback(MethodWriter il)
        {
            if (assembler.Plan.Outside.SharesDyn)
            {
                // An object of another assembly answers for itself.
                Label isDotNet = new();
                il.LoadReference(il.Argument(0, Shape.Dyn));
                il.Emit(OpCodes.Isinst, assembler.Imports.Type(typeof(IDynMembers)));
                il.Emit(OpCodes.Brfalse, isDotNet);
                if (written is not null)
                {
                    il.LoadArgument(0);
                    il.LoadString(name);
                    il.LoadArgument(1);
                    il.LoadString(written);
                    il.Call(typeof(WrittenBinder), nameof(WrittenBinder.FitField));
                    il.StoreArgument(1);
                }

                Type binder = isAssignment ? typeof(ForeignFields) : typeof(IDynMembers);
                Bind(il, binder, isAssignment ? nameof(ForeignFields.Assign) : nameof(IDynMembers.SwapIn), name, 4);
                il.Emit(OpCodes.Ret);
                il.Mark(isDotNet);
            }

            il.LoadArgument(0);
            il.LoadString(name);
            LoadArguments(il, 1, 3);
            il.CallBinder(isAssignment ? nameof(DotNetBinder.Assign) : nameof(DotNetBinder.Swap), written);
        }
    }

    /// <summary>Checks that a target known to have the field is writable, and then does as <see cref="Exchange"/>.</summary>
    public static void SwapField(
        MethodWriter il, Operand target, FieldSymbol field, Operand value, (Operand, Operand, Operand) blame, bool isAssignment)
    {
        (Operand site, Operand subject, Operand stored) = blame;
        Operand owner = il.As(target, Place.OwnerShape(il.Assembler.Layouts, field.Owner));
        if (owner.Shape.IsObject)
        {
            owner.Push();
            site.Push();
            subject.Push();
            il.Call(typeof(TrackedObject), nameof(TrackedObject.CheckWritable));
        }

        Exchange(il, new Place(il, owner, field), value, site, stored, owner.Shape.IsObject ? owner : null, isAssignment);
    }

    /// <summary>Checks a <c>Dyn</c> against a location's type, swaps it in, and leaves the released old value as <c>Dyn</c>.</summary>
    /// <param name="isAssignment">Whether a location whose loan was abandoned is filled too.</param>
    public static void Exchange(
        MethodWriter il, Place place, Operand value, Operand site, Operand subject, Operand? writer, bool isAssignment)
    {
        bool refills = isAssignment && place.MayBeAbandoned;
        Operand old;
        if (refills)
        {
            // The location stays abandoned if the value is refused.
            place.CheckAssignable(site);
            Operand admitted = il.TakeFromDyn(value, place.Type, site, subject, writer);
            place.ReadToRefill(site);
            old = il.Keep(place.Shape);
            place.Write(admitted);
        }
        else
        {
            place.Read(site);
            old = il.Keep(place.Shape);
            place.Write(il.TakeFromDyn(value, place.Type, site, subject, writer));
        }

        il.CountReference(old, refills ? place.Type.OrNull() : place.Type, -1);
        il.Load(old, Shape.Dyn);
    }

    public static void LoadArguments(MethodWriter il, int first, int count)
    {
        for (int i = 0; i < count; i++)
        {
            il.LoadArgument(first + i);
        }
    }

    private static void Bind(MethodWriter il, Type binder, string operation, string name, int otherArguments)
    {
        il.LoadArgument(0);
        il.LoadString(name);
        LoadArguments(il, 1, otherArguments);
        il.Call(binder, operation);
    }

    private static MethodDefinition Define<TMember>(
        Assembler assembler,
        string title,
        string name,
        (string, Shape)[] operands,
        (string, Shape)[] extras,
        Predicate<TMember> fits,
        Action<MethodWriter, TMember> use,
        Action<MethodWriter> fallback)
        where TMember : MemberSymbol
    {
        Label unknown = new();
        (ClassSymbol Owner, MemberSymbol Member, Label Label)[] cases =
        [
            .. assembler.Helpers.ExposedMembers(name).Select(each => (each.Owner, each.Member, each.Member is TMember { IsPrivate: false } member && fits(member) ? new Label() : unknown)),
        ];
        (string, Shape)[] parameters = [("target", Shape.Dyn), .. operands, ("<site>", Helpers.Text), ("<subject>", Helpers.Text), .. extras];
        MethodDefinition dispatcher = assembler.Helpers.Define(title, Shape.Dyn, parameters, il =>
        {
            il.SwitchOnClass(il.Argument(0, Shape.Dyn), [.. cases.Select(each => (each.Owner, each.Label))]);
            il.Mark(unknown);
            fallback(il);
            il.Emit(OpCodes.Ret);
            foreach ((_, MemberSymbol member, Label label) in cases.Where(each => each.Label != unknown))
            {
                il.Mark(label);
                use(il, (TMember)member);
                il.Emit(OpCodes.Ret);
            }
        });
        dispatcher.AggressiveInlining = assembler.Plan.Optimizes && cases.Length <= MostInlinedCases;
        return dispatcher;
    }
}
