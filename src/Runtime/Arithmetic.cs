using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Gft.Runtime;

/// <summary>Whole-number division. Zero is GFT2005, and the smallest value over -1 wraps where the processor would trap.</summary>
[StackTraceHidden]
public static class Arithmetic
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Divide(int a, int b, string site) => (uint)(b + 1) > 1 ? a / b : (int)DivideRarely(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Divide(long a, long b, string site) => (ulong)(b + 1) > 1 ? a / b : DivideRarely(a, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Remainder(int a, int b, string site) => (uint)(b + 1) > 1 ? a % b : (int)DivideRarely(0, b, site);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Remainder(long a, long b, string site) => (ulong)(b + 1) > 1 ? a % b : DivideRarely(0, b, site);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long DivideRarely(long a, long zeroOrMinusOne, string site) => zeroOrMinusOne == 0 ? throw Failures.DivisionByZero(site) : -a;
}
