using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter;

/// <summary>
/// The interpreter keeps a struct in a box, which variables and fields share for as long as nothing changes it. A call
/// that changes a field's struct first gives the field a box of its own. Until the call ends that box is busy: it is the
/// field's storage, so a read copies from it and a write copies into it.
/// </summary>
internal sealed class StructBoxes
{
    private readonly ConcurrentDictionary<object, bool> _busy = new(ReferenceEqualityComparer.Instance);

    /// <summary>A new box with the same value, also for a number or an enum.</summary>
    public static object Copy(object value)
    {
        object copy = RuntimeHelpers.GetObjectValue(value);
        if (ReferenceEquals(copy, value))
        {
            copy = RuntimeHelpers.GetUninitializedObject(value.GetType());
            CopyInto(copy, value);
        }

        return copy;
    }

    /// <summary>The value in a field, safe from what happens to the field later.</summary>
    public Dyn Read(Dyn slot) => BusyBoxOf(slot) is { } box ? Dyn.FromReference(Copy(box)) : slot;

    public void Write(ref Dyn slot, Dyn value)
    {
        if (BusyBoxOf(slot) is { } box && value.Reference is { } source)
        {
            CopyInto(box, source);
        }
        else
        {
            slot = value;
        }
    }

    /// <summary>The box that is the storage of a field's struct.</summary>
    /// <param name="made">Gets the box unless an outer call made it; the caller must then <see cref="Free"/> it.</param>
    public object Occupy(ref Dyn slot, List<object> made)
    {
        if (BusyBoxOf(slot) is { } busy)
        {
            return busy;
        }

        object box = Copy(slot.Reference ?? throw new AuditException("a field of a struct type holds null"));
        slot = Dyn.FromReference(box);
        _busy[box] = true;
        made.Add(box);
        return box;
    }

    public void Free(object box) => _busy.TryRemove(box, out _);

    private static void CopyInto(object box, object value)
    {
        MethodInfo typed = new Action<object, object>(CopyAs<int>).Method.GetGenericMethodDefinition();
        typed.MakeGenericMethod(box.GetType()).Invoke(null, [box, value]);
    }

    private static void CopyAs<T>(object box, object value)
        where T : struct => Unsafe.Unbox<T>(box) = (T)value;

    private ValueType? BusyBoxOf(Dyn slot) => slot.Reference is ValueType box && _busy.ContainsKey(box) ? box : null;
}
