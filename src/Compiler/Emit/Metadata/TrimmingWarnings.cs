using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Gft.Compiler.Emit.Bodies;
using Gft.Runtime;
using Gft.Runtime.DotNet;
using Gft.Runtime.Linking;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Metadata;

/// <summary>
/// <c>Dyn</c> finds the members and operators of .NET objects by reflection, and trimming may have removed them. This marks the methods
/// that can get such an object, so that a trimmed or native publish warns where they are called, as it does for C#'s <c>dynamic</c>.
/// </summary>
internal sealed class TrimmingWarnings(Assembler assembler)
{
    private const string Message = "`Dyn` may hold a .NET object here, and finds its members by reflection. Give the value a type.";

    private bool? _holdsDotNet;

    private bool HoldsDotNet => _holdsDotNet ??= DotNetInDyn.IsPossible(assembler.Plan);

    public void Add()
    {
        foreach (MethodDefinition method in assembler.Module.Types.SelectMany(type => type.Methods).Where(method => method.HasBody).ToList())
        {
            if (IsDispatcher(method) && (HoldsDotNet || NamesBuiltInMember(method)))
            {
                Mark(method);
            }
            else if (method.Body.Instructions.FirstOrDefault(IsOperator) is { Operand: MethodReference called } use && HoldsDotNet)
            {
                // One warning for each function is enough, and leaves the JIT little more to inline.
                use.Operand = assembler.Helpers.Once((nameof(TrimmingWarnings), called), () => MarkedCaller(called));
            }
        }
    }

    // A dispatcher is named for its member, as `<call>open` is, and leaves to a binder what it does not know.
    private static bool IsDispatcher(MethodDefinition method) =>
        method.Name.StartsWith('<') && method.Parameters is [{ Name: "target" }, ..] && method.Body.Instructions.Any(IsBinding);

    private static bool IsBinding(Instruction call) =>
        call.Operand is MethodReference { DeclaringType.Name: nameof(DotNetBinder) or nameof(WrittenBinder) or nameof(IDynMembers) };

    private static bool IsOperator(Instruction call) =>
        call.Operand is MethodReference { DeclaringType.Name: nameof(DynOperators) or nameof(WrittenOperators), Name: not nameof(DynOperators.Not) };

    // Strings and numbers are .NET objects too, and any `Dyn` may hold one. Their `Length` and elements need no reflection.
    private static bool NamesBuiltInMember(MethodDefinition dispatcher)
    {
        Type[] builtIn = [typeof(string), typeof(int), typeof(long), typeof(double), typeof(bool), typeof(char), typeof(Array)];
        string name = dispatcher.Name[(dispatcher.Name.IndexOf('>') + 1)..];
        return name is [>= 'A' and <= 'Z', ..] and not nameof(string.Length)
            && builtIn.Any(type => type.GetMember(name, BindingFlags.Public | BindingFlags.Instance).Length > 0);
    }

    private void Mark(MethodDefinition method) =>
        method.CustomAttributes.Add(AssemblyAttributes.Of(assembler, typeof(RequiresUnreferencedCodeAttribute), Message));

    private MethodDefinition MarkedCaller(MethodReference called)
    {
        MethodDefinition caller = assembler.Members.AddStatic(null, $"<operator>{called.Name}", called.ReturnType);
        foreach (ParameterDefinition parameter in called.Parameters)
        {
            caller.Parameters.Add(new ParameterDefinition(parameter.ParameterType));
        }

        MethodWriter.Write(assembler, caller, il =>
        {
            HelperMethods.DynDispatchers.LoadArguments(il, 0, called.Parameters.Count);
            il.Emit(OpCodes.Call, called);
            il.Emit(OpCodes.Ret);
        });
        caller.AggressiveInlining = true;
        Mark(caller);
        return caller;
    }
}
