using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;

namespace Gft.Compiler.Emit.Metadata;

/// <summary>Tells whether any <c>Dyn</c> of a program can hold a .NET object, other than a string or one of GFT's own numbers.</summary>
internal static class DotNetInDyn
{
    public static bool IsPossible(ProgramPlan plan)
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
