using System.Globalization;
using System.Text;
using Gft.Compiler.Interpreter;
using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Repl;

/// <summary>The answer to <c>:held</c>: each permission on an object, with the shortest path from a variable to its holder.</summary>
internal static class HolderList
{
    private const int MostShown = 20;

    public static string Of(string name, Dyn value, IEnumerable<(LiveVariable Variable, Dyn Value)> variables, Heap heap)
    {
        if (value.Reference is not StateInstance target)
        {
            return $"{name} is {Failures.Describe(value)}, which carries no permission\n";
        }

        List<(Permission Permission, Trail Holder)> found = Find(target, variables, heap);
        List<(Permission Permission, string Holder)> rows = [.. found.Take(MostShown).Select(row => (row.Permission, row.Holder.ToString()))];
        foreach ((Permission permission, long count) in target.Permissions.Counts.OrderBy(held => held.Key.ToString(), StringComparer.Ordinal))
        {
            long hidden = found.Skip(MostShown).Count(row => row.Permission == permission);
            long lost = count - found.Count(row => row.Permission == permission);
            rows.AddRange(hidden == 0 ? [] : [(permission, $"and {hidden} more")]);
            rows.AddRange(lost == 0 ? [] : [(permission, $"{(lost == 1 ? "a field" : $"{lost} fields")} that no variable leads to")]);
        }

        StringBuilder text = new($"{name} is {target.Class}{(rows.Count == 0 ? ", and no permission is held on it" : "")}\n");
        int width = rows.Select(row => row.Permission.ToString().Length).DefaultIfEmpty().Max();
        rows.ForEach(row => text.Append(CultureInfo.InvariantCulture, $"  {row.Permission.ToString().PadRight(width)}  {row.Holder}\n"));
        return text.ToString();
    }

    private static List<(Permission, Trail)> Find(StateInstance target, IEnumerable<(LiveVariable Variable, Dyn Value)> variables, Heap heap)
    {
        List<(Permission, Trail)> found = [];
        HashSet<object> seen = new(ReferenceEqualityComparer.Instance);
        Queue<(Trail Trail, GftType Type, Dyn Value)> pending = new(variables.Select(live => (new Trail(null, live.Variable.Name), live.Variable.Type, live.Value)));
        while (pending.TryDequeue(out (Trail Trail, GftType Type, Dyn Value) next))
        {
            if (next.Value.Reference == target && next.Type.ObjectPart is { } held)
            {
                found.Add((held.Permission, next.Trail));
            }

            if (next.Value.Reference is { } owner && seen.Add(owner))
            {
                foreach (Slot slot in Slot.AllOf(owner, heap))
                {
                    string step = slot.Field is not { } field ? $"[{slot.Index}]" : field.Owner.Origin == ClassOrigin.Declared ? $".{field.Name}" : $" ({field.Name})";
                    pending.Enqueue((new Trail(next.Trail, step), slot.Type, slot.Value));
                }
            }
        }

        return found;
    }

    private sealed class Trail(Trail? before, string step)
    {
        private Trail? Before => before;

        private string Step => step;

        public override string ToString()
        {
            Stack<string> steps = [];
            for (Trail? at = this; at is not null; at = at.Before)
            {
                steps.Push(at.Step);
            }

            return string.Concat(steps);
        }
    }
}
