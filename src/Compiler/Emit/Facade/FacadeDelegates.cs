using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.HelperMethods;
using Gft.Compiler.Emit.Linking;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Facade;

/// <summary>Shows function types to C# as <c>Func</c> and <c>Action</c>.</summary>
internal sealed class FacadeDelegates(CSharpFacade facade)
{
    private const int MostParameters = 16;

    private Assembler Assembler => facade.Assembler;

    /// <summary>The method of a function type that a delegate can stand for; null for any other type.</summary>
    public static MethodSymbol? InvokeOf(GftType type) =>
        type.FunctionInvoke is { Signature.Arity: <= MostParameters } invoke ? invoke : null;

    /// <param name="parts">The types of the parameters, then that of the result if there is one.</param>
    public TypeReference TypeOf(Signature signature, IReadOnlyList<TypeReference> parts) => parts.Count == 0
        ? Assembler.Imports.Type(typeof(Action))
        : Assembler.Shared.Instantiate(Type.GetType($"System.{(signature.Result == GftType.Void ? "Action" : "Func")}`{parts.Count}") ?? typeof(Action), parts);

    /// <summary>A method that makes a delegate, or null, into a function held as <c>Dyn</c>.</summary>
    public MethodDefinition ToFunction(MethodSymbol invoke) => Assembler.Helpers.Once((nameof(ToFunction), invoke), () =>
    {
        MethodDefinition method = Assembler.Members.AddStatic(null, "<function>", Assembler.Types.Of(Shape.Dyn));
        method.Parameters.Add(new ParameterDefinition(DelegateOf(invoke)));
        MethodWriter.Write(Assembler, method, il =>
        {
            ReturnIfNull(il, Shape.Dyn);
            il.LoadArgument(0);
            if (invoke.Owner is { Kind: ClassKind.State, Subclasses: [{ OwnFields: [{ Type: FixedType reusable }] } carrier] })
            {
                il.Emit(OpCodes.Call, ToFunction(reusable.Class.OwnMethods[0]));
                il.Create(carrier, [il.Keep(Shape.Dyn)]);
            }
            else
            {
                il.Emit(OpCodes.Newobj, Wrapper(invoke));
            }

            il.Convert(Shape.AnyObject, Shape.Dyn);
            il.Emit(OpCodes.Ret);
        });
        return method;
    });

    /// <summary>A method that makes a function, or null, into a delegate.</summary>
    public MethodDefinition ToDelegate(MethodSymbol invoke) => Assembler.Helpers.Once((nameof(ToDelegate), invoke), () =>
    {
        TypeSystem system = Assembler.Module.TypeSystem;
        MethodDefinition entry = Assembler.Members.AddStatic(null, "<entry>", facade.Values.ResultOf(invoke.Signature.Result).Clr);
        invoke.Signature.Explicit.Select(each => facade.Values.TypeOf(each.Incoming).Clr).Prepend(system.Object).ToList()
            .ForEach(type => entry.Parameters.Add(new ParameterDefinition(type)));
        MethodWriter.Write(Assembler, entry, il =>
        {
            facade.Calls.Enter(il, invoke, 1);
            facade.Calls.Return(il, invoke.Signature.Result, invoke.Span);
        });

        MethodDefinition method = Assembler.Members.AddStatic(null, "<delegate>", DelegateOf(invoke));
        method.Parameters.Add(new ParameterDefinition(system.Object));
        MethodWriter.Write(Assembler, method, il =>
        {
            ReturnIfNull(il, Shape.AnyObject);
            il.LoadArgument(0);
            il.Emit(OpCodes.Ldftn, entry);
            il.Emit(OpCodes.Newobj, Member(".ctor", DelegateOf(invoke), system.Void, [system.Object, Assembler.Imports.Type(typeof(nint))]));
            il.Emit(OpCodes.Ret);
        });
        return method;
    });

    private static void ReturnIfNull(MethodWriter il, Shape result)
    {
        Label present = new();
        il.LoadArgument(0);
        il.Emit(OpCodes.Brtrue, present);
        il.LoadDefault(result);
        il.Emit(OpCodes.Ret);
        il.Mark(present);
    }

    private static MethodReference Member(string name, TypeReference owner, TypeReference result, IEnumerable<TypeReference> parameters)
    {
        MethodReference method = new(name, result, owner) { HasThis = true };
        parameters.ToList().ForEach(type => method.Parameters.Add(new ParameterDefinition(type)));
        return method;
    }

    private TypeReference DelegateOf(MethodSymbol invoke) => facade.Values.TypeOf(invoke.Signature.Parameters[0].Incoming).Clr;

    // The constructor of a function class that calls a delegate.
    private MethodDefinition Wrapper(MethodSymbol invoke)
    {
        (MethodDefinition slot, TypeReference held, TypeReference none) = (Assembler.Members.MethodOf(invoke), DelegateOf(invoke), Assembler.Module.TypeSystem.Void);
        TypeDefinition type = Assembler.Types.Define("", "<Delegate>", TypeAttributes.Sealed, slot.DeclaringType);
        FieldDefinition field = new("delegate", FieldAttributes.Private | FieldAttributes.InitOnly, held);
        type.Fields.Add(field);

        IList<GenericParameter> parts = held.GetElementType().GenericParameters;
        MethodReference call = Member("Invoke", held, invoke.Signature.Result == GftType.Void ? none : parts[^1], parts.Take(invoke.Signature.Arity));
        MethodDefinition method = new(slot.Name, MethodAttributes.Public | MethodAttributes.Virtual | MethodAttributes.HideBySig, slot.ReturnType);
        slot.Parameters.ToList().ForEach(each => method.Parameters.Add(new ParameterDefinition(each.ParameterType)));
        MethodWriter.Add(Assembler, type, method, il => facade.Calls.Leave(il, invoke, il.FieldOf(il.Argument(0, Shape.AnyObject), field, Shape.AnyObject), call));
        new ForeignMembers(Assembler, type, Shape.AnyObject, null).ImplementFunction(invoke);

        MethodDefinition constructor = new(".ctor", MemberTable.ConstructorAttributes, none) { Parameters = { new ParameterDefinition(held) } };
        MethodWriter.Add(Assembler, type, constructor, il =>
        {
            il.LoadArgument(0);
            il.Emit(OpCodes.Call, Assembler.Members.ConstructorOf(slot.DeclaringType));
            DynDispatchers.LoadArguments(il, 0, 2);
            il.Emit(OpCodes.Stfld, field);
            il.Emit(OpCodes.Ret);
        });
        return constructor;
    }
}
