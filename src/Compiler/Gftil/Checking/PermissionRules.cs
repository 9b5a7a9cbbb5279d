using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil.Checking;

/// <summary>The typing rules of the steps that move permissions between variables.</summary>
internal static class PermissionRules
{
    // (TIvar), and the first half of (TIhold)
    public static void Check(Split split, Premises premises)
    {
        premises.Has(split.Source, split.From);
        premises.IsSubtype(split.From, split.Taken);
        premises.IsWellFormed(split.Taken);
        premises.Require(split.Remainder == split.From.Split(split.Taken), "the remainder is wrong");
        premises.Require(!split.From.IsUnrestricted && split.Result != split.Source, "only a permission can be split, and into another variable");
        premises.Gives(split.Result, split.Taken);
    }

    // (TIvar-b)
    public static void Check(Move move, Premises premises)
    {
        premises.Has(move.Source, move.Type);
        premises.Gives(move.Result, move.Type);
    }

    public static void Check(Retyping step, Premises premises)
    {
        premises.Has(step.Variable, step.From);
        premises.IsWellFormed(step.To);
        premises.Require(!step.Variable.IsUnrestricted && !step.To.IsUnrestricted, "a value never changes its type");
        (ObjectType? from, ObjectType? to) = (step.From.ObjectPart, step.To.ObjectPart);
        switch (step)
        {
            // (TIassert), (TIrel)
            case StaticAssert or Release:
                premises.IsSubtype(step.From, step.To);
                break;

            // (TIassert_d)
            case DynamicAssert:
                premises.Require(to is not null, "only an object type can be asserted");
                break;
            case Refine:
                premises.Require(
                    from is not null && from.Permission == to?.Permission && to.Class.IsSubclassOf(from.Class),
                    "a refinement keeps the permission and lowers the class");
                break;
            case Recover:
                premises.Require(to is not null || step.To is NullType, "only an object, or null, can be recovered");
                break;
            case Reclaim:
                premises.Require(to is not null && (from is null || from.Class == to.Class), "reclaiming keeps the class");
                break;

            // (TImerge)
            case Merge merge:
                premises.Has(merge.Held, merge.HeldType == premises.Context[merge.Held].Demote() ? premises.Context[merge.Held] : merge.HeldType);
                premises.Require(merge.Held != merge.Variable, "a variable is merged with itself");
                premises.Require(merge.To == merge.From.Merge(merge.HeldType), "the merged type is wrong");
                break;
            default:
                throw step.Unknown();
        }
    }
}
