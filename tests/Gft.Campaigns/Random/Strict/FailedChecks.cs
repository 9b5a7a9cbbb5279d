using System.Runtime.ExceptionServices;
using Gft.Runtime;

namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>Sees each run-time check that fails, even if a handler, a filter or a <c>finally</c> then hides it.</summary>
internal static class FailedChecks
{
    // It follows the work onto the threads that it starts, and stays off those of other tests.
    private static readonly AsyncLocal<List<TypestateException>?> Seen = new();

    static FailedChecks() => AppDomain.CurrentDomain.FirstChanceException += Note;

    /// <summary>Does the work, and gives the failures in it.</summary>
    public static List<TypestateException> In(Action work)
    {
        List<TypestateException> seen = Seen.Value = [];
        try
        {
            work();
            return seen;
        }
        finally
        {
            Seen.Value = null;
        }
    }

    public static bool IsOfClassOrPermission(TypestateException failure) =>
        failure.Code is "GFT2001" or "GFT2002" or "GFT2003" or "GFT2004";

    public static bool IsOfLoan(TypestateException failure) => failure.Code == "GFT2006";

    private static void Note(object? sender, FirstChanceExceptionEventArgs thrown)
    {
        if (thrown.Exception is TypestateException failure)
        {
            Seen.Value?.Add(failure);
        }
    }
}
