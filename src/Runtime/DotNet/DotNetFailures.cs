using System.Runtime.CompilerServices;

namespace Gft.Runtime.DotNet;

/// <summary>The wording of the run-time errors at the border with .NET.</summary>
public static class DotNetFailures
{
    public const string SharedArray = "an array that .NET has written to";
    public const string Caller = ".NET";

    /// <param name="source">What gave the value, such as <c>`List&lt;string&gt;.Item`</c>.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static TypestateException UnexpectedNull(string site, string source, string needed) =>
        new("GFT2001", site, $"{source} gave null, but {needed} is needed");

    [MethodImpl(MethodImplOptions.NoInlining)]
    internal static TypestateException UnexpectedCallback(string site) => new(
        "GFT2009",
        site,
        ".NET called this code during an operation that must not change any state",
        "help: `print`, `+`, operators, conversions and reading or writing through Dyn cannot run GFT code",
        "help: call the member yourself, as in `x.ToString()`, or use it through a variable of its .NET type");

    internal static TypestateException NoOverload(string site, string member, Dyn[] arguments) =>
        new("GFT2001", site, $"{member} cannot take {Describe(arguments)}");

    internal static TypestateException Ambiguous(string site, string member, Dyn[] arguments) =>
        new("GFT2001", site, $"{member} has several overloads that take {Describe(arguments)} equally well");

    internal static TypestateException NotAssignable(string site, string member) => new("GFT2003", site, $"{member} cannot be assigned");

    private static string Describe(Dyn[] arguments) => arguments.Length == 0 ? "no arguments" : string.Join(" and ", arguments.Select(Failures.Describe));
}
