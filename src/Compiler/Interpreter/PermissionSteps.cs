using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter;

/// <summary>The steps that move permissions between variables.</summary>
internal static class PermissionSteps
{
    // (GElookup-obj), (GEhold)
    public static Dyn Evaluate(Split step, Frame frame)
    {
        Dyn value = frame[step.Source];
        Permissions.Remove(value, step.From);
        Permissions.Add(value, step.Taken);
        Permissions.Add(value, step.Remainder);
        return value;
    }

    public static void Execute(Retyping step, Frame frame)
    {
        Dyn value = frame[step.Variable];
        Permissions.Remove(value, step.From);
        switch (step)
        {
            // (GEassert_d o)
            case DynamicAssert or Reclaim or Recover:
                Permissions.Acquire(value, step.To, frame.Site, frame.Routine.SubjectOf(step.Variable), fromDyn: step.From is DynType);
                return;

            // (GEmerge)
            case Merge merge when frame[merge.Held].Reference == value.Reference:
                Permissions.Remove(value, merge.HeldType);
                break;
            case Merge:
                throw new AuditException($"{frame.Site}: references to two objects are merged");
            case Refine when value.Reference is StateInstance target && step.To.ObjectPart is { } proved && !proved.Allows(target.Class):
                throw new AuditException($"{frame.Site}: {step.Variable} is refined to {proved.StateSpelling}, but is {target.Class}");
            case Refine or StaticAssert or Release:
                break;
            default:
                throw new AuditException($"{frame.Site}: no rule runs {step.GetType().Name}");
        }

        // (GEassert), (GErel)
        Permissions.Add(value, step.To);
    }
}
