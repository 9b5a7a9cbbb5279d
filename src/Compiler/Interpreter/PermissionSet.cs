using System.Runtime.InteropServices;
using Gft.Compiler.Types;

namespace Gft.Compiler.Interpreter;

/// <summary>The multiset of permissions on one object.</summary>
public sealed class PermissionSet
{
    private readonly Dictionary<Permission, long> _counts = [];

    /// <summary>How many references hold each permission; none of the counts is zero.</summary>
    public IReadOnlyDictionary<Permission, long> Counts => _counts;

    /// <summary>The lowest guarantee that is held, if any is.</summary>
    // D_g = ∧ { D | k(D) ∈ P… }
    public ClassSymbol? LowestGuarantee => _counts.Keys.Select(held => held.Guarantee).MaxBy(guarantee => guarantee.Depth);

    public void Add(Permission permission) => _counts[permission] = _counts.GetValueOrDefault(permission) + 1;

    public void Remove(Permission permission)
    {
        if (!_counts.Remove(permission, out long count))
        {
            throw new AuditException($"{permission} is released, but the object has [{this}]");
        }

        if (count > 1)
        {
            _counts[permission] = count - 1;
        }
    }

    internal bool IsExactly(List<Permission> permissions)
    {
        long total = 0;
        foreach ((Permission permission, long count) in _counts)
        {
            total += count;
            if (CollectionsMarshal.AsSpan(permissions).Count(permission) != count)
            {
                return false;
            }
        }

        return total == permissions.Count;
    }

    /// <summary>The permission that a message blames: a writer if one conflicts, and otherwise the deepest reader that does.</summary>
    public Permission? ConflictWith(Permission wanted) =>
        _counts.Keys.Where(held => !held.IsCompatibleWith(wanted))
            .OrderBy(held => held.Access).ThenByDescending(held => held.Guarantee.Depth)
            .Cast<Permission?>().FirstOrDefault();

    public override string ToString() => string.Join(", ", _counts.Select(entry => entry.Value == 1 ? $"{entry.Key}" : $"{entry.Value} × {entry.Key}").Order());
}
