using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>What a step says about the values that it makes and uses.</summary>
internal static class StepFacts
{
    /// <summary>Every step, terminators included. The analyses each walk the whole program, so this is made without iterators.</summary>
    public static List<Instruction> Steps(this Function function)
    {
        int count = function.Blocks.Count;
        for (int i = 0; i < function.Blocks.Count; i++)
        {
            count += function.Blocks[i].Instructions.Count;
        }

        List<Instruction> steps = new(count);
        for (int i = 0; i < function.Blocks.Count; i++)
        {
            steps.AddRange(function.Blocks[i].Instructions);
            steps.Add(function.Blocks[i].Terminator);
        }

        return steps;
    }

    /// <summary>Whether a dynamic assert has to look at the permissions that others hold.</summary>
    public static bool NeedsPermissionCheck(this Retyping check) =>
        check.From is not NullType
        && check.To.ObjectPart is { Permission: { IsNone: false } needed }
        && check.From.ObjectPart?.Permission.IsSubpermissionOf(needed) != true;

    public static bool NeedsClassCheck(this Retyping check) =>
        check.To.ObjectPart is not { } needed
        || check.From.ObjectPart?.IsInStatesOf(needed) != true
        || (check.From is NullableType && check.To is not NullableType);

    /// <summary>Whether the step ends the loan, or makes the owner lose a field that was taken for good.</summary>
    public static bool Closes(this Instruction step, Lend loan) => step switch
    {
        Update update when loan.IsForGood => loan.Location is FieldLocation field && update.Target == field.Owner,
        Update update => update.Ends(loan),
        Restore restore => restore.Borrower == loan.Result,
        _ => false,
    };

    /// <summary>What identifies the locations that a loan of this one could be confused with.</summary>
    public static object Key(this Location location) => location is FieldLocation field ? field.Field : location.Type;
}
