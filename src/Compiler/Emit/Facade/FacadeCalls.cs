using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.HelperMethods;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime.DotNet;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Facade;

/// <summary>Writes the calls from C# into GFT, and from GFT out to C#. Adapters take and release the permissions, also when a check fails.</summary>
internal sealed class FacadeCalls(CSharpFacade facade)
{
    private Assembler Assembler => facade.Assembler;

    /// <summary>GFT2009 if GFT code must not run now.</summary>
    public static void Guard(MethodWriter il, Operand site)
    {
        site.Push();
        il.Call(typeof(Callbacks), nameof(Callbacks.Enter));
    }

    /// <summary>Calls a function or method with the C# arguments from <paramref name="first"/> on, and leaves its result as <c>Dyn</c>.</summary>
    /// <param name="declared">The signature that C# sees, if it is not the method's own.</param>
    public void Enter(MethodWriter il, MethodSymbol method, int first, Signature? declared = null)
    {
        Operand site = il.Literal(method.Span.ToString());
        Guard(il, site);
        List<Operand> arguments = [];
        foreach (Parameter parameter in (declared ?? method.Signature).Explicit)
        {
            facade.Values.Arrive(il, () => il.LoadArgument(first + arguments.Count), parameter.Incoming, site, $"`{parameter.Name}`");
            arguments.Add(il.Keep(Shape.Dyn));
        }

        // The caller has found the method for a state. Any other is found by the virtual table, or for a once function checked first.
        MethodSymbol? found = method is { IsAbstract: false, Owner.Kind: ClassKind.State } ? Assembler.Plan.Targets.FromDyn(method) : null;
        if (method.Signature.HasReceiver)
        {
            il.LoadArgument(0);
            il.Convert(Shape.AnyObject, found is null ? Shape.Dyn : Assembler.Layouts.ShapeOf(Assembler.Plan.ParameterTypeOf(found, 0)));
        }

        arguments.ForEach(argument => argument.Push());
        site.Push();
        il.Emit(OpCodes.Call, found is not null ? Assembler.Members.MethodOf(found)
            : Assembler.Helpers.Once((nameof(Enter), method), () => Assembler.Add(Adapters.Between(Adapters.Untyped(method.Signature), method, method.Owner))));
    }

    /// <summary>Gives C# the result that <see cref="Enter"/> has left.</summary>
    public void Return(MethodWriter il, GftType result, Span span)
    {
        if (result == GftType.Void)
        {
            il.Emit(OpCodes.Pop);
        }
        else
        {
            facade.Values.Depart(il, result, il.Literal(span.ToString()));
        }

        il.Emit(OpCodes.Ret);
    }

    /// <summary>Writes the body of a GFT method that C# implements: the arguments give up their permissions, and are checked when they come back.</summary>
    /// <param name="target">The object on which <paramref name="implementation"/> is called.</param>
    public void Leave(MethodWriter il, MethodSymbol method, Operand target, MethodReference implementation)
    {
        Signature typed = new([new Parameter("target", GftType.Dyn, GftType.Dyn, method.Span), .. method.Signature.Explicit], method.Signature.Result, HasReceiver: false);
        MethodSymbol untyped = new(method.Span.IsBuiltIn ? $"{method.Owner}" : method.QualifiedName, null, Adapters.Untyped(typed), method.Span) { IsSynthesized = true };
        string site = method.Span.IsBuiltIn ? $"{facade.Table.Name}.dll" : method.Span.ToString();
        MethodWriter.Write(Assembler, Assembler.Members.DeclareMethod(untyped, takesSite: false), inner => CallOut(inner, method, implementation, inner.Literal(site)));

        il.Load(target, Shape.Dyn);
        DynDispatchers.LoadArguments(il, 1, method.Signature.Arity);
        il.LoadString(site);
        il.Emit(OpCodes.Call, Assembler.Add(Adapters.Between(typed, untyped, null)));
        il.Emit(OpCodes.Ret);
    }

    private void CallOut(MethodWriter il, MethodSymbol method, MethodReference implementation, Operand site)
    {
        VariableDefinition Kept(TypeReference type)
        {
            VariableDefinition local = il.NewLocal(type);
            il.StoreLocal(local);
            return local;
        }

        List<VariableDefinition> arguments = [];
        foreach (Parameter parameter in method.Signature.Explicit)
        {
            il.LoadArgument(arguments.Count + 1);
            facade.Values.Depart(il, parameter.Incoming, site);
            arguments.Add(Kept(facade.Values.TypeOf(parameter.Incoming).Clr));
        }

        VariableDefinition? result = null;
        Forbidding(il, method.IsStable, () =>
        {
            il.LoadReference(il.Argument(0, Shape.Dyn));
            il.Reinterpret(implementation.DeclaringType);
            arguments.ForEach(il.LoadLocal);
            il.Emit(OpCodes.Callvirt, implementation);
            result = method.Signature.Result == GftType.Void ? null : Kept(facade.Values.TypeOf(method.Signature.Result).Clr);
        });
        if (result is { } value)
        {
            facade.Values.Arrive(il, () => il.LoadLocal(value), method.Signature.Result, site, "the result from .NET");
        }
        else
        {
            il.Call(typeof(Runtime.Dyn), "get_Void");
        }

        il.Emit(OpCodes.Ret);
    }

    // The callers of a stable method demote nothing, so its implementation must not run GFT code.
    private static void Forbidding(MethodWriter il, bool isStable, Action call)
    {
        if (!isStable)
        {
            call();
            return;
        }

        il.Call(typeof(Callbacks), nameof(Callbacks.Forbid));
        (Label start, Label after) = (il.Here(), new());
        call();
        il.Emit(OpCodes.Leave, after);
        Label fault = il.Here();
        il.Call(typeof(Callbacks), nameof(Callbacks.Allow));
        il.Emit(OpCodes.Endfinally);
        il.Protect(start, fault, null);
        il.Mark(after);
        il.Call(typeof(Callbacks), nameof(Callbacks.Allow));
    }
}
