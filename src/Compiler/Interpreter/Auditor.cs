using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter;

/// <summary>
/// The paper's memory consistency, tested on a running program: every static type is true of its value, and each object's
/// permissions are exactly those of the references to it, and compatible.
/// </summary>
internal sealed class Auditor(Heap heap, Conversions conversions)
{
    /// <summary>Checks the value that the current step has just given.</summary>
    public void CheckResult(Frame frame)
    {
        if (frame.Step.Defined is { } result)
        {
            CheckType(frame[result], result.BaseType, result, frame);
        }
    }

    public void Check(Frame top)
    {
        Dictionary<StateInstance, PermissionSet> expected = [];

        void Count(Dyn value, GftType type, object holder)
        {
            CheckType(value, type, holder, top);
            if (value.Reference is StateInstance target && type.ObjectPart is { } known)
            {
                (expected[target] = expected.GetValueOrDefault(target) ?? new PermissionSet()).Add(known.Permission);
            }
        }

        for (Frame? frame = top; frame is not null; frame = frame.Caller)
        {
            // A caller has handed its arguments over, and must expect of the others only what it would if the call threw.
            FlowContext context = frame == top ? frame.Context : frame.Routine.Flow.Thrown(frame.Block, frame.Index);
            foreach ((Variable variable, GftType type) in context.Types.Entries())
            {
                Count(frame[variable], type, variable);
            }
        }

        foreach ((Dyn value, GftType type, object holder) in heap.Everything.SelectMany(Contents).Where(slot => !slot.Value.IsLent))
        {
            Count(value, type, holder);
        }

        foreach (StateInstance target in heap.Everything.OfType<StateInstance>())
        {
            CheckPermissions(target, expected.GetValueOrDefault(target) ?? new PermissionSet(), top);
        }
    }

    private static void CheckPermissions(StateInstance target, PermissionSet expected, Frame top)
    {
        IReadOnlyDictionary<Permission, long> counts = target.Permissions.Counts;
        if (counts.Count != expected.Counts.Count || counts.Any(entry => expected.Counts.GetValueOrDefault(entry.Key) != entry.Value))
        {
            throw Finding(top, $"an object in state {target.Class} has [{target.Permissions}], but its references hold [{expected}]");
        }

        if (counts.Any(one => counts.Keys.Any(other => (other != one.Key || one.Value > 1) && !other.IsCompatibleWith(one.Key))))
        {
            throw Finding(top, $"an object in state {target.Class} has the incompatible permissions [{target.Permissions}]");
        }

        if (counts.Keys.Any(permission => !target.Class.IsSubclassOf(permission.Guarantee)))
        {
            throw Finding(top, $"an object in state {target.Class} has left a guarantee of [{target.Permissions}]");
        }
    }

    private static AuditException Finding(Frame frame, string problem) =>
        new($"{frame.Site}: at {frame.Step.GetType().Name} in {frame.Function.Symbol.QualifiedName}: {problem}");

    private IEnumerable<(Dyn Value, GftType Type, object Holder)> Contents(object made) => made switch
    {
        IInstance owner => owner.Fields.Zip(heap.FieldsOf(owner.Class), (value, field) => (value, field.Type, (object)field)),
        Array array when heap.OwnElementType(array) is { } type => Enumerable.Range(0, array.Length).Select(i => (Arrays.Peek(array, i), type, (object)"an element")),
        _ => [],
    };

    private void CheckType(Dyn value, GftType type, object holder, Frame frame)
    {
        if (!conversions.Inhabits(value, type))
        {
            throw Finding(frame, $"{holder} has the type {type.Spelling}, but is {Failures.Describe(value)}");
        }
    }
}
