using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter;

/// <summary>The paper's permission addition and subtraction, and the dynamic check. A type without a permission changes nothing.</summary>
internal static class Permissions
{
    // μ + o : T
    public static void Add(Dyn value, GftType type)
    {
        if (type.ObjectPart is { } known && value.Reference is StateInstance target)
        {
            target.Permissions.Add(known.Permission);
        }
    }

    // μ − o : T
    public static void Remove(Dyn value, GftType type)
    {
        if (type.ObjectPart is { } known && value.Reference is StateInstance target)
        {
            target.Permissions.Remove(known.Permission);
        }
    }

    /// <summary>Adds the permission of an object type if the value passes the check against it; otherwise gives the failure.</summary>
    // (GEassert_d o)
    public static TypestateException? TryAcquire(Dyn value, GftType type, string site, string subject, bool fromDyn)
    {
        if (type.ObjectPart is not { } wanted || (value.IsNull && type is NullableType))
        {
            return null;
        }

        if (value.Reference is not StateInstance target || !wanted.Allows(target.Class))
        {
            return Failures.WrongClass(site, subject, value, wanted.StateSpelling);
        }

        if (target.Permissions.ConflictWith(wanted.Permission) is { } held)
        {
            return Failures.Conflict(site, subject, target, ClaimOf(wanted.Permission), ClaimOf(held), fromDyn);
        }

        target.Permissions.Add(wanted.Permission);
        return null;
    }

    public static void Acquire(Dyn value, GftType type, string site, string subject, bool fromDyn)
    {
        if (TryAcquire(value, type, site, subject, fromDyn) is { } failure)
        {
            throw failure;
        }
    }

    private static Claim ClaimOf(Permission permission) => new((ClaimKind)permission.Access, permission.Guarantee.Depth, permission.Guarantee.Name);
}
