using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime.DotNet;
using Gft.Runtime.Linking;
using Mono.Cecil;
using ArrayType = Gft.Compiler.Types.ArrayType;

namespace Gft.Compiler.Emit.Metadata;

/// <summary>
/// <c>Dyn</c> finds the members of .NET objects by reflection, and trimming may have removed them. This marks each dispatcher that
/// can get such an object, so that a trimmed or native publish warns at the lines that use it, as it does for C#'s <c>dynamic</c>.
/// </summary>
internal static class TrimmingWarnings
{
    private const string Trimmed = "`Dyn` may hold a .NET object here, and finds its members by reflection. Give the value a type.";

    public static void Mark(Assembler assembler)
    {
        bool? holdsDotNet = null;
        foreach (TypeDefinition type in assembler.Module.Types)
        {
            foreach (MethodDefinition method in type.Methods)
            {
                if (IsDispatcher(method) && ((holdsDotNet ??= DynCanHoldDotNet(assembler.Plan)) || NamesBuiltInMember(method)))
                {
                    method.CustomAttributes.Add(AssemblyAttributes.Of(assembler, typeof(RequiresUnreferencedCodeAttribute), Trimmed));
                }
            }
        }
    }

    // A dispatcher is named for its member, as `<call>open` is, and leaves to the binder what it does not know.
    private static bool IsDispatcher(MethodDefinition method) =>
        method.Name.StartsWith('<')
        && method.Parameters is [{ Name: "target" }, ..]
        && method.HasBody
        && method.Body.Instructions.Any(call => call.Operand is MethodReference { DeclaringType.Name: nameof(DotNetBinder) or nameof(IDynMembers) });

    // Strings and numbers are .NET objects too, and any `Dyn` may hold one. Their `Length` and elements need no reflection.
    private static bool NamesBuiltInMember(MethodDefinition dispatcher)
    {
        Type[] builtIn = [typeof(string), typeof(int), typeof(long), typeof(double), typeof(bool), typeof(char), typeof(Array)];
        string name = dispatcher.Name[(dispatcher.Name.IndexOf('>') + 1)..];
        return name != nameof(string.Length)
            && char.IsAsciiLetterUpper(name[0])
            && builtIn.Any(type => type.GetMember(name, BindingFlags.Public | BindingFlags.Instance).Length > 0);
    }

    private static bool DynCanHoldDotNet(ProgramPlan plan)
    {
        // Another assembly can hand over anything.
        if (plan.Outside.SharesDyn)
        {
            return true;
        }

        bool FieldHasIt(ClassSymbol @class) => plan.Exposure.IsExposed(@class) && @class.OwnFields.Any(field => !field.IsPrivate && IsDotNet(field.Type));
        return plan.Program.Classes.Any(@class => FieldHasIt(@class) || @class.Interfaces.Any(IsDotNet)) || plan.Functions.Any(PutsDotNetInDyn);
    }

    private static bool PutsDotNetInDyn(Function function)
    {
        // A value that becomes `object` only as the argument of a .NET method has to come back from .NET before it can be used.
        HashSet<Variable> kept = [.. function.Instructions.Where(step => step is not (ClrCall or ClrPack or Print or Concat or Release)).SelectMany(step => step.Operands)];
        bool IsKeptAsDyn(Variable variable) => variable.BaseType is DynType && kept.Contains(variable);
        foreach (Instruction step in function.Instructions)
        {
            bool isDotNet = step is ClrInstruction || step.Operands.Any(operand => IsDotNet(operand.BaseType));
            bool givesDyn = step.Defined is { } result && IsKeptAsDyn(result) && step.DefinedType.NonNull is DynType;
            if (isDotNet && givesDyn && step is not Call)
            {
                return true;
            }

            if (step is ClrDelegate callback && callback.Invoke.Signature.Parameters.Any(parameter => parameter.Incoming is DynType))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsDotNet(GftType type) => type.NonNull is ClrType || (type.NonNull is ArrayType array && IsDotNet(array.Element));
}
