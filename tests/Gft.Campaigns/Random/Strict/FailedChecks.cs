using System.Runtime.ExceptionServices;
using Gft.Runtime;

namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>Sees each check of a class or a permission that fails, even if a handler, a filter or a <c>finally</c> then hides it.</summary>
internal static class FailedChecks
{
    // It follows the work onto the threads that it starts, and stays off those of other tests.
    private static readonly AsyncLocal<List<TypestateException>?> Seen = new();

    static FailedChecks() => AppDomain.CurrentDomain.FirstChanceException += Note;

    /// <summary>Does the work, and gives the first check that failed in it.</summary>
    public static TypestateException? FirstIn(Action work)
    {
        List<TypestateException> seen = Seen.Value = [];
        try
        {
            work();
            return seen.FirstOrDefault();
        }
        finally
        {
            Seen.Value = null;
        }
    }

    private static void Note(object? sender, FirstChanceExceptionEventArgs thrown)
    {
        if (thrown.Exception is TypestateException { Code: "GFT2001" or "GFT2002" or "GFT2003" or "GFT2004" } failure)
        {
            Seen.Value?.Add(failure);
        }
    }
}
