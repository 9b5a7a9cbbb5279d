using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Gft.Runtime;

/// <summary>
/// Keeps an object from changing state while one of its fields is on loan. A lent object leaves a marker in its field,
/// which the state change tests itself; this class knows what a marker cannot show.
/// </summary>
[StackTraceHidden]
[ReservedForCompiledCode]
public static class FieldLoans
{
    // The fields whose marker stayed behind, because an exception left the value unfit to be put back.
    private static readonly ConditionalWeakTable<GftObject, HashSet<string>> Abandoned = [];

    // The fields that hold a struct on which a .NET member is running, the latest on top.
    [ThreadStatic]
    private static Stack<(GftObject Owner, string Field)>? _structs;

    /// <summary>Notes that a loan has ended without its value. A change of state is the way to recover from that.</summary>
    public static void Abandon(GftObject owner, string field) => Abandoned.GetOrCreateValue(owner).Add(field);

    /// <summary>For a field that holds a marker: GFT2006 unless its loan was abandoned.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void RequireAbandoned(GftObject owner, string field, string site)
    {
        if (!Abandoned.TryGetValue(owner, out HashSet<string>? fields) || !fields.Contains(field))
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

    private static TypestateException OwnerOfLoan(string site, string field) => new(
        "GFT2006",
        site,
        $"the field `{field}` is lent, so its object cannot change state here",
        "help: change the state after the operation that the field is lent to has finished");
}
