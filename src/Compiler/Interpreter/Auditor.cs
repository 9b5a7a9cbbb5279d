using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter;

/// <summary>
/// The paper's memory consistency, tested on a running program: every static type is true of its value, and each object's
/// permissions are exactly those of the references to it, and compatible.
/// </summary>
internal sealed class Auditor(Heap heap, ValueConversions conversions)
{
    private readonly Dictionary<object, List<Permission>> _holdings = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(Block, int), List<(Variable, GftType)>> _kept = [];

    /// <summary>Whether the step writes nothing but a plain value, which <see cref="CheckResult"/> covers.</summary>
    public static bool IsInert(Instruction step) => step is Constant or Copy or Unary or Binary or Read && step.Defined is { BaseType: PrimitiveType };

    /// <summary>Checks the value that the current step has just given.</summary>
    public void CheckResult(Frame frame)
    {
        if (frame.Step.Defined is { } result)
        {
            CheckType(frame[result], result.BaseType, result, frame);
        }
    }

    /// <summary>Checks the whole machine after a step. This runs millions of times in the tests, so it allocates little.</summary>
    public void Check(Frame top)
    {
        while (_holdings.Count < heap.Everything.Count)
        {
            _holdings[heap.Everything[_holdings.Count]] = [];
        }

        foreach (List<Permission> held in _holdings.Values)
        {
            held.Clear();
        }

        for (Frame? frame = top; frame is not null; frame = frame.Caller)
        {
            foreach ((Variable variable, GftType type) in frame == top ? frame.Context.Types.Entries() : KeptBy(frame))
            {
                Count(frame[variable], type, variable, top);
            }
        }

        foreach (object made in _holdings.Keys)
        {
            CountContents(made, top);
        }

        foreach ((object made, List<Permission> held) in _holdings)
        {
            if (made is StateInstance target && Problem(target, held) is { } problem)
            {
                throw Finding(top, $"an object in state {target.Class} {problem}");
            }
        }
    }

    private static string? Problem(StateInstance target, List<Permission> held)
    {
        if (!target.Permissions.IsExactly(held))
        {
            PermissionSet expected = new();
            held.ForEach(expected.Add);
            return $"has [{target.Permissions}], but its references hold [{expected}]";
        }

        for (int i = 0; i < held.Count; i++)
        {
            // Past an equal permission, the comparisons have been made already.
            for (int j = i - 1; j >= 0; j = held[i] == held[j] ? -1 : j - 1)
            {
                if (!held[i].IsCompatibleWith(held[j]))
                {
                    return $"has the incompatible permissions [{target.Permissions}]";
                }
            }

            if (!target.Class.IsSubclassOf(held[i].Guarantee))
            {
                return $"has left a guarantee of [{target.Permissions}]";
            }
        }

        return null;
    }

    private static AuditException Finding(Frame frame, string problem) =>
        new($"{frame.Site}: at {frame.Step.GetType().Name} in {frame.Function.Symbol.QualifiedName}: {problem}");

    // A caller has handed its arguments over, and must expect of the others only what it would if the call threw.
    private List<(Variable, GftType)> KeptBy(Frame caller)
    {
        if (!_kept.TryGetValue((caller.Block, caller.Index), out List<(Variable, GftType)>? kept))
        {
            _kept[(caller.Block, caller.Index)] = kept = caller.Routine.Flow.Thrown(caller.Block, caller.Index).Types.Entries();
        }

        return kept;
    }

    private void CountContents(object made, Frame top)
    {
        if (made is IInstance owner)
        {
            FieldSymbol[] fields = heap.FieldsOf(owner.Class);
            for (int i = 0; i < fields.Length; i++)
            {
                CountUnlessLent(owner.Fields[i], fields[i].Type, fields[i], top);
            }
        }
        else if (made is Array array && heap.OwnElementType(array) is { } type)
        {
            for (int i = 0; i < array.Length; i++)
            {
                CountUnlessLent(Arrays.Peek(array, i), type, "an element", top);
            }
        }
    }

    private void CountUnlessLent(Dyn value, GftType type, object holder, Frame top)
    {
        if (!value.IsLent)
        {
            Count(value, type, holder, top);
        }
    }

    private void Count(Dyn value, GftType type, object holder, Frame top)
    {
        CheckType(value, type, holder, top);
        if (value.Reference is StateInstance target && type.ObjectPart is { } known)
        {
            _holdings.GetValueOrDefault(target)?.Add(known.Permission);
        }
    }

    private void CheckType(Dyn value, GftType type, object holder, Frame frame)
    {
        if (!conversions.Inhabits(value, type))
        {
            throw Finding(frame, $"{holder} has the type {type.Spelling}, but is {Failures.Describe(value)}");
        }
    }
}
