using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.HelperMethods;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Emit.Steps;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime.Linking;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Linking;

/// <summary>
/// Makes function values interchangeable between assemblies. Each keeps its own parent class for its lambdas, but derives it from one
/// <see cref="SharedFunction{TKey}"/>, holds values at that type, and calls them through the code pointer in it.
/// </summary>
internal sealed class SharedFunctions
{
    private readonly Assembler _assembler;
    private readonly List<(TypeDefinition Type, GenericInstanceType Shared, MethodDefinition Invoke, MethodDefinition Caller)> _functions = [];

    public SharedFunctions(Assembler assembler, References references)
    {
        _assembler = assembler;
        foreach (ClassSymbol function in assembler.Plan.Program.Classes.Where(OwnCode.IsFunctionType))
        {
            (TypeDefinition type, MethodDefinition invoke) = (assembler.Types.ClassOf(function), assembler.Members.MethodOf(function.OwnMethods[0]));
            _functions.Add((type, assembler.Shared.Function(function), invoke, Static("<call>")));
            references.Substitute(type, _functions[^1].Shared, invoke, _functions[^1].Caller);
        }
    }

    /// <summary>Comes after the references are rewritten, since only this code calls a function's virtual method.</summary>
    public void Complete()
    {
        foreach ((TypeDefinition type, GenericInstanceType shared, MethodDefinition invoke, MethodDefinition caller) in _functions)
        {
            FieldReference code = new(nameof(SharedFunction<>.Code), _assembler.Imports.Type(typeof(nint)), shared);
            (MethodDefinition entry, CallSite site) = (Static("<enter>"), new CallSite(invoke.ReturnType));
            foreach (IMethodSignature signature in new IMethodSignature[] { entry, caller, site })
            {
                signature.ReturnType = invoke.ReturnType;
                invoke.Parameters.Select(each => each.ParameterType).Prepend(shared).ToList().ForEach(each => signature.Parameters.Add(new ParameterDefinition(each)));
            }

            MethodWriter.Add(_assembler, type, entry, il =>
            {
                il.LoadArgument(0);
                il.Reinterpret(type);
                DynDispatchers.LoadArguments(il, 1, invoke.Parameters.Count);
                il.Emit(OpCodes.Callvirt, invoke);
                il.Emit(OpCodes.Ret);
            });
            MethodWriter.Add(_assembler, type, caller, il =>
            {
                DynDispatchers.LoadArguments(il, 0, caller.Parameters.Count);
                il.LoadArgument(0);
                il.Emit(OpCodes.Ldfld, code);
                il.Append(Instruction.Create(OpCodes.Calli, site));
                il.Emit(OpCodes.Ret);
            });
            Derive(type, shared, code, entry);
        }
    }

    private MethodDefinition Static(string name) =>
        new(name, MethodAttributes.Public | MethodAttributes.Static | MethodAttributes.HideBySig, _assembler.Module.TypeSystem.Void);

    private void Derive(TypeDefinition type, GenericInstanceType shared, FieldReference code, MethodDefinition entry)
    {
        MethodDefinition constructor = _assembler.Members.ConstructorOf(type);
        (type.BaseType, constructor.Body) = (shared, new MethodBody(constructor));
        MethodWriter.Write(_assembler, constructor, il =>
        {
            il.LoadArgument(0);
            il.Emit(OpCodes.Call, new MethodReference(constructor.Name, constructor.ReturnType, shared) { HasThis = true });
            il.LoadArgument(0);
            il.Emit(OpCodes.Ldftn, entry);
            il.Emit(OpCodes.Stfld, code);
            il.Emit(OpCodes.Ret);
        });
    }
}
