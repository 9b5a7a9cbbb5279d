using Gft.Compiler.Interpreter;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.Relationships;

namespace Gft.Compiler.Repl;

/// <summary>A copy of the states, fields, elements, links and permissions of all that some values lead to, which can be put back.</summary>
internal sealed class Checkpoint
{
    private readonly Heap _heap;
    private readonly HashSet<object> _saved = new(ReferenceEqualityComparer.Instance);
    private readonly List<Action> _restorers = [];

    public Checkpoint(Heap heap, IEnumerable<object?> roots)
    {
        _heap = heap;
        Stack<object?> pending = new(roots);
        while (pending.TryPop(out object? next))
        {
            if (next is IInstance or Array && _saved.Add(next))
            {
                Save(next);
                foreach (Slot slot in Slot.AllOf(next, heap))
                {
                    pending.Push(slot.Value.Reference);
                }
            }
        }
    }

    /// <param name="alive">Every object that still exists. Of those that are newer, .NET code may have kept some.</param>
    public void Restore(IEnumerable<object> alive)
    {
        _restorers.ForEach(restore => restore());
        foreach (object orphan in alive.Where(made => !_saved.Contains(made)))
        {
            Disarm(orphan);
        }
    }

    private static void SetPermissions(PermissionSet set, IReadOnlyCollection<KeyValuePair<Permission, long>> counts)
    {
        static List<Permission> Each(IEnumerable<KeyValuePair<Permission, long>> counts) => [.. counts.SelectMany(held => Enumerable.Repeat(held.Key, (int)held.Value))];
        Each(set.Counts).ForEach(set.Remove);
        Each(counts).ForEach(set.Add);
    }

    private void Save(object made)
    {
        Array contents = made is IInstance instance ? instance.Fields : (Array)made;
        Array copy = (Array)contents.Clone();
        _restorers.Add(() => Array.Copy(copy, contents, copy.Length));
        _restorers.Add(LinkList.Checkpoint(made));
        if (made is StateInstance { Class: var @class, Fields: var fields } state)
        {
            List<KeyValuePair<Permission, long>> counts = [.. state.Permissions.Counts];
            _restorers.Add(() =>
            {
                (state.Class, state.Fields) = (@class, fields);
                SetPermissions(state.Permissions, counts);
            });
        }
    }

    // Its permissions have gone back to their earlier holders, so it must never use them.
    private void Disarm(object orphan)
    {
        LinkList.Drop(orphan);
        if (orphan is StateInstance state)
        {
            (state.Class, state.Fields) = (state.Class.Ancestor(0), []);
            SetPermissions(state.Permissions, []);
        }

        foreach (Slot slot in Slot.AllOf(orphan, _heap).Where(slot => slot.Permission is not null))
        {
            Heap.Store(orphan is IInstance owner ? owner.Fields : (Array)orphan, slot.Index, Dyn.Lent);
        }
    }
}
