using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>
/// Finds the values that one function uses at an opaque type. It goes by uses and not by asserts, because a variable
/// also becomes <c>Dyn</c> when an exception unwinds it, and because one that merely lets go exposes nothing.
/// </summary>
internal static class EscapeAnalysis
{
    /// <summary>The types that the escaping values had when they were defined.</summary>
    public static List<GftType> Of(Function function)
    {
        Signature signature = function.Symbol.Signature;
        List<Instruction> steps = function.Steps();
        List<GftType> types = [];
        HashSet<Variable> references = [];
        foreach (Instruction step in steps)
        {
            bool returnsOpaque = step is Return && signature.Result.IsOpaque();
            foreach (Variable variable in returnsOpaque ? step.Operands : step.OpaqueOperands)
            {
                if (!variable.IsUnrestricted)
                {
                    references.Add(variable);
                }
                else if (variable.BaseType is not PrimitiveType)
                {
                    types.Add(variable.BaseType);
                }
            }
        }

        for (int i = 0; i < function.Parameters.Count; i++)
        {
            if (references.Contains(function.Parameters[i]))
            {
                types.Add(signature.Parameters[i].Incoming);
            }
        }

        foreach (Instruction step in steps)
        {
            if (step.Defined is { } defined && (references.Contains(defined) || GivesForeignArray(step)))
            {
                types.Add(step.DefinedType);
            }
        }

        return types;
    }

    // Whoever made the array may keep it, and so sees all that is stored in it.
    private static bool GivesForeignArray(Instruction step) =>
        step.Defined?.BaseType.NonNull is ArrayType { Element: not PrimitiveType }
        && (step is ClrInstruction or Cast || (step is Copy copy && copy.From.IsOpaque()));
}
