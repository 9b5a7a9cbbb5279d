using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Gft.Runtime.DotNet;

/// <summary>
/// Keeps .NET from calling back into GFT during an operation that demotes nothing, such as <c>print</c>. Otherwise a
/// delegate could change a state that the code around the operation relies on.
/// </summary>
[StackTraceHidden]
[ReservedForCompiledCode]
public static class Callbacks
{
    [ThreadStatic]
    private static int _depth;

    /// <summary>Begins such an operation; <see cref="Allow"/> must follow on every way out.</summary>
    public static void Forbid() => _depth++;

    public static void Allow() => _depth--;

    public static TResult Guarded<T, TResult>(T operand, Func<T, TResult> operation)
    {
        Forbid();
        try
        {
            return operation(operand);
        }
        finally
        {
            Allow();
        }
    }

    /// <summary>Comes first in every entry from .NET into GFT code; GFT2009 if that is forbidden now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Enter(string site)
    {
        if (_depth != 0)
        {
            throw DotNetFailures.UnexpectedCallback(site);
        }
    }
}
