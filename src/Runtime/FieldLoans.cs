using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Gft.Runtime;

/// <summary>
/// Tells a loan that is open from one that an exception has abandoned. A lent object leaves a marker in its place, which
/// compiled code tests itself; this class knows what a marker cannot show. A place is a field's name or an element's index.
/// </summary>
[StackTraceHidden]
[ReservedForCompiledCode]
public static class FieldLoans
{
    // The places whose marker stayed behind, because an exception left the value unfit to be put back.
    private static readonly ConditionalWeakTable<object, HashSet<object>> Abandoned = [];

    // The fields that hold a struct on which a .NET member is running, the latest on top.
    [ThreadStatic]
    private static Stack<(GftObject Owner, string Field)>? _structs;

    /// <summary>Notes that a loan has ended without its value. An assignment or a change of state recovers from that.</summary>
    public static void Abandon(object owner, object place) => Abandoned.GetOrCreateValue(owner).Add(place);

    /// <summary>For a place that holds a marker and may be assigned next: GFT2006 unless its loan was abandoned.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void RequireAssignable(object owner, object place, string site)
    {
        if (!IsAbandoned(owner, place))
        {
            throw place is int index ? Failures.ElementIsLent(site, index) : Failures.FieldIsLent(site, $"{place}");
        }
    }

    /// <summary>As <see cref="RequireAssignable"/>, when nothing can stop the assignment any more.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Refill(object owner, object place, string site)
    {
        RequireAssignable(owner, place, site);
        Abandoned.GetOrCreateValue(owner).Remove(place);
    }

    /// <summary>For a field that holds a marker when its owner is to change state: GFT2006 unless its loan was abandoned.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void RequireAbandoned(GftObject owner, string field, string site)
    {
        if (!IsAbandoned(owner, field))
        {
            throw OwnerOfLoan(site, field);
        }
    }

    /// <summary>For an object that is about to lose its markers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void ForgetAbandoned(GftObject owner) => Abandoned.Remove(owner);

    /// <summary>Begins the loan of a struct; <see cref="EndStruct"/> must follow on every way out.</summary>
    public static void BeginStruct(GftObject owner, string field) => (_structs ??= []).Push((owner, field));

    public static void EndStruct() => _structs?.Pop();

    /// <summary>GFT2006 if a .NET member is running on a struct in a field of the object.</summary>
    public static void RequireNoStruct(GftObject owner, string site)
    {
        if (_structs is not { Count: > 0 } open)
        {
            return;
        }

        foreach ((GftObject lender, string field) in open)
        {
            if (lender == owner)
            {
                throw OwnerOfLoan(site, field);
            }
        }
    }

    private static bool IsAbandoned(object owner, object place) =>
        Abandoned.TryGetValue(owner, out HashSet<object>? places) && places.Contains(place);

    private static TypestateException OwnerOfLoan(string site, string field) => new(
        "GFT2006",
        site,
        $"the field `{field}` is lent, so its object cannot change state here",
        "help: change the state after the operation that the field is lent to has finished");
}
