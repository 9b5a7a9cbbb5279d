using System.Diagnostics.CodeAnalysis;

namespace Gft.Benchmarks.Twins;

/// <summary>The check that a C# class makes of its flag, with the throw kept out of line as the framework's own classes keep it.</summary>
internal static class Guard
{
    public static void Require([DoesNotReturnIf(false)] bool isInRightState)
    {
        if (!isInRightState)
        {
            Fail();
        }
    }

    [DoesNotReturn]
    public static void Fail() => throw new InvalidOperationException("The object is in the wrong state.");
}
