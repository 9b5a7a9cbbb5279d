using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.Linking;
using Mono.Cecil;
using Mono.Cecil.Cil;
using ArrayType = Gft.Compiler.Types.ArrayType;

namespace Gft.Compiler.Emit.Facade;

/// <param name="Nullability">As C# records it: a flag for each reference type in pre-order; 1 for never null, 2 for nullable, 0 for unknown.</param>
internal sealed record FaceType(TypeReference Clr, IReadOnlyList<byte> Nullability);

/// <summary>The C# type of each GFT type, and the conversions between that and <c>Dyn</c>.</summary>
internal sealed class FacadeValues(CSharpFacade facade)
{
    private const byte Unknown = 0;
    private const byte NeverNull = 1;
    private const byte MayBeNull = 2;

    private Assembler Assembler => facade.Assembler;

    public FaceType ResultOf(GftType type) => type == GftType.Void ? new FaceType(Assembler.Module.TypeSystem.Void, []) : TypeOf(type);

    public FaceType TypeOf(GftType type)
    {
        byte flag = type is NullableType or DynType ? MayBeNull : NeverNull;
        FaceType Built(TypeReference clr, params IEnumerable<FaceType> parts) => new(clr, [flag, .. parts.SelectMany(part => part.Nullability)]);
        if (FacadeDelegates.InvokeOf(type) is { } invoke)
        {
            List<FaceType> parts = [.. invoke.Signature.Explicit.Select(each => TypeOf(each.Incoming))];
            parts.AddRange(invoke.Signature.Result == GftType.Void ? [] : [TypeOf(invoke.Signature.Result)]);
            return Built(facade.Delegates.TypeOf(invoke.Signature, [.. parts.Select(part => part.Clr)]), parts);
        }

        switch (type.NonNull)
        {
            case ArrayType array when IsPlain(array):
                return Built(new Mono.Cecil.ArrayType(TypeOf(array.Element).Clr), TypeOf(array.Element));
            case ArrayType array:
                return Built(Assembler.Shared.Instantiate(typeof(IReadOnlyList<>), ViewedAs(array).Clr), ViewedAs(array));
            case var _ when IsObject(type):
                return Built(Assembler.Module.TypeSystem.Object);
            default:
                TypeReference clr = Assembler.Types.Of(type);
                return clr.IsValueType ? new FaceType(clr, [.. Unknowns(clr)]) : new FaceType(clr, [flag, .. Unknowns(clr).Skip(1)]);
        }
    }

    /// <summary>Loads a value from C# as <c>Dyn</c>; GFT2001 if it is null and its type allows none.</summary>
    public void Arrive(MethodWriter il, Action push, GftType type, Operand site, string subject)
    {
        Shape shape = Assembler.Layouts.ShapeOf(type);
        if (type is not NullableType && shape.IsReference)
        {
            Label present = new();
            push();
            il.Emit(OpCodes.Brtrue, present);
            il.Fail(nameof(Failures.WrongClass), site, il.Literal(subject), new Operand(Shape.Dyn, () => il.LoadDefault(Shape.Dyn)), il.Literal(type.ShortSpelling));
            il.Mark(present);
        }

        push();
        if (FacadeDelegates.InvokeOf(type) is { } invoke)
        {
            il.Emit(OpCodes.Call, facade.Delegates.ToFunction(invoke));
        }
        else if (type.NonNull is ArrayType array && !IsPlain(array))
        {
            bool copies = array.Element.ObjectPart is null && IsSameReference(array.Element);
            il.Emit(OpCodes.Call, copies ? Generic(nameof(ArrayView.UnwrapOrCopy), ViewedAs(array).Clr, Assembler.Types.StoredElementOf(array.Element))
                : Assembler.Imports.Method(typeof(ArrayView), nameof(ArrayView.Unwrap)));
        }
        else if (IsObject(type))
        {
            il.Call(typeof(Dyn), nameof(Dyn.FromObject));
        }
        else
        {
            il.Convert(shape, Shape.Dyn);
        }
    }

    /// <summary>Turns the <c>Dyn</c> on top of an otherwise empty stack into a value for C#. It is checked, since an override may give any.</summary>
    public void Depart(MethodWriter il, GftType type, Operand site)
    {
        if (IsObject(type))
        {
            il.Call(typeof(Dyn), nameof(Dyn.ToObject));
            return;
        }

        Operand value = il.Keep(Shape.Dyn);
        if (type.ObjectPart is { Class: var state })
        {
            il.CheckClass(value, mayBeNull: true, type.WithClass(state.Root), site, il.Literal("the result"));
            il.Load(value, type);
        }
        else
        {
            il.LoadChecked(value, type, site);
        }

        if (FacadeDelegates.InvokeOf(type) is { } invoke)
        {
            il.Emit(OpCodes.Call, facade.Delegates.ToDelegate(invoke));
        }
        else if (type.NonNull is ArrayType array && !IsPlain(array))
        {
            site.Push();
            il.Emit(OpCodes.Call, Generic(nameof(ArrayView.Of), ViewedAs(array).Clr));
        }
    }

    private static bool IsObject(GftType type) => type is DynType || type.ObjectPart is { Class.IsObject: true };

    private static IEnumerable<byte> Unknowns(TypeReference type) => type switch
    {
        GenericInstanceType { ElementType.FullName: "System.Nullable`1" } nullable => Unknowns(nullable.GenericArguments[0]),
        GenericInstanceType generic => generic.GenericArguments.SelectMany(Unknowns).Prepend(Unknown),
        Mono.Cecil.ArrayType array => Unknowns(array.ElementType).Prepend(Unknown),
        _ => type.IsValueType ? [] : [Unknown],
    };

    // Whether C# can hold the array itself.
    private bool IsPlain(ArrayType array) => array.Element is not DynType && Assembler.Types.ElementFieldOf(array.Element) is null && IsSameReference(array.Element);

    // Whether C# sees the very value that GFT holds, and no wrapper of it.
    private bool IsSameReference(GftType type) => FacadeDelegates.InvokeOf(type) is null && (type.NonNull is not ArrayType array || IsPlain(array));

    private FaceType ViewedAs(ArrayType array) => TypeOf(IsSameReference(array.Element) ? array.Element : GftType.Dyn);

    private GenericInstanceMethod Generic(string name, params TypeReference[] arguments)
    {
        GenericInstanceMethod method = new(Assembler.Imports.Method(typeof(ArrayView), name));
        Array.ForEach(arguments, method.GenericArguments.Add);
        return method;
    }
}
