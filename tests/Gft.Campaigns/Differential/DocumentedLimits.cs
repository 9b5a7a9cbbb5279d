using System.Text.RegularExpressions;

namespace Gft.Campaigns.Differential;

/// <summary>The only differences from C# that are no findings.</summary>
public static class DocumentedLimits
{
    private const string Numbers = "overloads.md";
    private const string FailedCheck = "throws GFT2001;$";
    private const string UintLiteral = @"(?<!-|uint\?? v\d = |<n?uint>\()\b(2147483648|4000000000|0xFFFFFFFF)\b";
    private const string UintValue = "(2147483648|4000000000|4294967295)";
    private const string NativeThroughDyn = "dynamic.*nu?int|nu?int.*dynamic";

    public static IReadOnlyList<DocumentedLimit> All { get; } =
    [
        new(Numbers, "Anywhere else it is a `long`", UintLiteral) { Restate = WithLongLiterals },
        new(Numbers, "Anywhere else it is a `long`", UintLiteral)
        {
            CSharp = $"M.*UInt32 {UintValue}",
            Gft = $"M.*[^U]Int64 {UintValue}",
        },
        new(Numbers, "`half *= 0.1` rounds that `double` to a `float`", @"[-+*/%]= -?[\d.e]+f;")
        {
            Restate = WithDoubleOperands,
        },
        new(Numbers, "any number type but `nint` and `nuint`", "^const [^;]*nu?int") { Gft = "^GFT1017" },
        new(Numbers, "It cannot use `?:`", @"^const [^;]*\?") { Gft = "^GFT1017" },
        new(Numbers, "their common type is the wider one", @"(\?\?|v\d :) \(?[-\d]")
        {
            CSharp = @"\b(S?Byte|U?Int16) \S+$",
            Gft = @"\bInt32 \S+$",
        },
        new(Numbers, "They never become `Dyn` in that way", @"Show\([^;]* \? ") { Gft = "^GFT1007: one arm is" },
        new(Numbers, "Of the zeros, only the `int` converts to an enum", @"\b0\.0\b")
        {
            Restate = text => Regex.Replace(text, @"\b0\.0\b", "Log.Zero"),
        },
        new(Numbers, "Each argument counts with its value's type", @"\? v\d = Log.*dynamic.*\.M\(") { Restate = ByValue },
        new(Numbers, "an operand that may be null is GFT1011", @"\w\? v") { Gft = "^GFT1011" },
        new(Numbers, "Native integers convert as they do in typed code", NativeThroughDyn) { Restate = Typed },
        new(Numbers, "Native integers convert as they do in typed code", NativeThroughDyn)
        {
            Restate = text => Typed(WithLongLiterals(text)),
        },
        new(Numbers, "A cast of a `Dyn` makes only the conversions", @"dynamic (v\d).*\(\w+\??\)\1") { Gft = FailedCheck },
        new(Numbers, "fails on null with GFT2001", @"^(?=.*dynamic).*None<.* ([-+*/%&|^]|[<>]=?) ") { Gft = FailedCheck },
        new("dotnet.md", "A parameter accepts `null` under the same", @"M\(.*null\).*params") { Gft = "^GFT1007.*is `null`" },
        new("reference.md", "the least integer divided by -1 wraps", @"(MinValue|-2147483648).*[/%]")
        {
            CSharp = "^throws OverflowException;$",
            Gft = @"^Int\w+ (0|-2147483648|-9223372036854775808);$",
        },
        new("structs.md", "a `void` method or a `ref this` method on a copy", @"\.(Frozen|Right|Property|View|List)\b")
        {
            Gft = "^GFT1010: `Counter.(Add|Fail)`",
        },
    ];

    private static string WithLongLiterals(string text) => Regex.Replace(text, UintLiteral, "$1L");

    private static string WithDoubleOperands(string text) => text.Contains("dynamic", StringComparison.Ordinal)
        ? Regex.Replace(text, @"([-+*/%]= -?[\d.e]+)f;", "$1;")
        : Regex.Replace(text, @"(\S+) ([-+*/%])= (-?[\d.e]+)f;", "$1 = (float)($1 $2 $3);");

    private static string Typed(string text) => ByValue(text).Replace("dynamic", "var", StringComparison.Ordinal);

    /// <summary>Gives each nullable variable the type that its value has, and a null none.</summary>
    private static string ByValue(string text)
    {
        text = Regex.Replace(text, @"(\w+)\? (v\d) = Log\.Some<\w+>\((.*?)\);", "$1 $2 = $3;");
        foreach (Match empty in Regex.Matches(text, @"\w+\? (v\d) = Log\.None<\w+>\(\);"))
        {
            text = text.Replace(empty.Value, "", StringComparison.Ordinal);
            text = text.Replace(empty.Groups[1].Value, "null", StringComparison.Ordinal);
        }

        return text;
    }
}
