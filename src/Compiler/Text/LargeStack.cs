using System.Runtime.ExceptionServices;

namespace Gft.Compiler.Text;

/// <summary>Runs recursive work on a stack that is deep enough for any tree within <see cref="Limits"/>.</summary>
public static class LargeStack
{
    private const int Size = 256 * 1024 * 1024;

    [ThreadStatic]
    private static bool _isCurrent;

    /// <summary>Waits for <paramref name="work"/> and passes on its result or exception. A nested call stays on the same thread.</summary>
    public static T Run<T>(Func<T> work)
    {
        if (_isCurrent)
        {
            return work();
        }

        Func<T> outcome = work;
        Thread thread = new(() => outcome = Capture(work), Size) { IsBackground = true, Name = "gftc" };
        thread.Start();
        thread.Join();
        return outcome();
    }

    private static Func<T> Capture<T>(Func<T> work)
    {
        _isCurrent = true;
        try
        {
            T result = work();
            return () => result;
        }
        catch (Exception exception)
        {
            ExceptionDispatchInfo failure = ExceptionDispatchInfo.Capture(exception);
            return () =>
            {
                failure.Throw();
                throw exception;
            };
        }
    }
}
