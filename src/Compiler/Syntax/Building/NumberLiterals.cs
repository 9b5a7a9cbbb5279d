using System.Globalization;
using Gft.Compiler.Syntax.Lexing;

namespace Gft.Compiler.Syntax.Building;

/// <summary>The values of numeric literals: C#'s, for the types that GFT has.</summary>
internal sealed class NumberLiterals(SyntaxErrors errors)
{
    private const string DecimalDigits = "0123456789_";

    /// <summary>The least <c>int</c> or <c>long</c>, if the token is its magnitude, which is a literal only after a minus.</summary>
    public static object? Least(Token token) => token.Characters.Length < 10 ? null : token.Text.Replace("_", "", StringComparison.Ordinal) switch
    {
        "2147483648" => (object)int.MinValue,
        "9223372036854775808" or "9223372036854775808L" or "9223372036854775808l" => long.MinValue,
        _ => null,
    };

    public object Value(Token token)
    {
        ReadOnlySpan<char> text = token.Characters;
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int plain))
        {
            return plain;
        }

        (int prefix, string digits, NumberStyles style) = text switch
        {
            ['0', 'x' or 'X', ..] => (2, DecimalDigits + "abcdefABCDEF", NumberStyles.AllowHexSpecifier),
            ['0', 'b' or 'B', ..] => (2, "01_", NumberStyles.AllowBinarySpecifier),
            _ => (0, DecimalDigits + ".eE+-", NumberStyles.None),
        };
        ReadOnlySpan<char> suffix = text[prefix..].TrimStart(digits);
        string body = text[prefix..^suffix.Length].ToString();
        bool isReal = prefix == 0 && (body.AsSpan().ContainsAny('.', 'e', 'E') || suffix is "d" or "D");
        bool endsInSeparator = body.EndsWith('_') || (isReal && (body.Contains("_.") || body.Contains("_e", StringComparison.OrdinalIgnoreCase)));
        body = body.Replace("_", "", StringComparison.Ordinal);
        return suffix.ToString().ToUpperInvariant() switch
        {
            _ when body.Length == 0 || endsInSeparator => Malformed(token),
            "F" => Fail(token, "GFT has no `f` suffix", "leave it out: `1.5` is a `float` where one is wanted"),
            "M" => Fail(token, "GFT has no `m` suffix", "leave it out: `1.50` is a `decimal` where one is wanted"),
            "U" or "UL" or "LU" => Fail(token, "GFT has no `u` suffix", "leave it out: a whole number is a `uint` or `ulong` where one is wanted"),
            "" or "D" when isReal => Real(token, body),
            "" or "L" when !isReal => Integer(token, body, style, isLong: !suffix.IsEmpty),
            _ => Malformed(token),
        };
    }

    private object Integer(Token token, string digits, NumberStyles style, bool isLong)
    {
        if (!ulong.TryParse(digits, style, CultureInfo.InvariantCulture, out ulong value))
        {
            return Fail(token, "this number is too big for `ulong`", $"the largest is {ulong.MaxValue}; a `double` such as `1e20` can be larger");
        }

        if (value > long.MaxValue)
        {
            return value;
        }

        return isLong || value > int.MaxValue ? (long)value : (object)(int)value;
    }

    private double Real(Token token, string digits)
    {
        if (!double.TryParse(digits, NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out double value))
        {
            return Malformed(token);
        }

        return double.IsFinite(value) ? value : Fail(token, "this number is too big for `double`", "the largest is about 1.8e308");
    }

    private int Malformed(Token token) =>
        Fail(token, "this is not a number", "numbers look like `42`, `1_000L`, `0xFF`, `0b101` or `1.5e3`, and a name cannot begin with a digit");

    private int Fail(Token token, string message, string help)
    {
        errors.Report(token.Span, message, help);
        return 0;
    }
}
