using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Optimization;

/// <summary>Gives counts to the layouts that a dynamic permission check can reach, and to no others.</summary>
internal static class CountErasure
{
    /// <param name="putBack">The types whose permission has to be checked when an exception ends a loan.</param>
    public static void ChooseTracked(
        GftilProgram program, IEnumerable<Function> functions, Layouts layouts, ExposureAnalysis exposure, IEnumerable<GftType> putBack)
    {
        List<GftType> checkedTypes = [.. putBack];
        HashSet<string> swapped = [];
        bool swapsElements = false;
        foreach (Instruction step in functions.SelectMany(function => function.Steps()))
        {
            switch (step)
            {
                case DynamicAssert check when check.NeedsPermissionCheck():
                    checkedTypes.Add(layouts.Of(check.From) is null ? check.To : check.From.WithPermission(ObjectType.Fresh(program.Object).Permission));
                    break;
                case DynamicUpdate update:
                    layouts.Track(layouts[update.Class]);
                    break;
                case DynamicSwap swap:
                    swapped.Add(swap.Name);
                    break;
                case DynamicSwapElement:
                    swapsElements = true;
                    break;
                case DynamicAssert or Reclaim or Recover or Lend:
                    // A reclaim or a recovery fails only after some other check, and put-backs are listed above.
                    break;
                default:
                    step.RequireFreeOf(StepEffects.ChecksPermissions);
                    break;
            }
        }

        checkedTypes.AddRange(swapsElements ? exposure.Arrays.Select(array => array.Element) : []);
        foreach (FieldSymbol field in program.Classes.Where(exposure.IsExposed).SelectMany(@class => @class.OwnFields))
        {
            if (!field.IsPrivate && swapped.Contains(field.Name))
            {
                checkedTypes.AddRange(field.Owner.Kind == ClassKind.State ? [field.Type, ObjectType.Owning(field.Owner)] : [field.Type]);
            }
        }

        foreach (Layout? layout in checkedTypes.Where(type => type.ObjectPart is { Permission.IsNone: false }).Select(layouts.Of).Distinct())
        {
            foreach (Layout reached in layout is null ? layouts.All.Where(any => any.IsExposed) : [layout])
            {
                layouts.Track(reached);
            }
        }
    }
}
