using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Gft.Runtime.DotNet;

[StackTraceHidden]
public static class Strings
{
    /// <summary>A character; GFT2005 if the index is out of range, as for an array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static char At(string text, int index, string site) => (uint)index < (uint)text.Length ? text[index] : throw OutOfRange(site, index, text.Length);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static TypestateException OutOfRange(string site, int index, int length) =>
        new("GFT2005", site, $"index {Text.Of(index)} is outside a string of length {Text.Of(length)}");
}
