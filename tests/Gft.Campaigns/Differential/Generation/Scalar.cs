namespace Gft.Campaigns.Differential.Generation;

/// <summary>A numeric type, <c>char</c> or an enum.</summary>
/// <param name="Values">Initialisers for a variable of the type, with its extremes among them.</param>
/// <param name="WidensTo">The types to which C# converts it without a cast.</param>
internal sealed record Scalar(string Name, string[] Values, string[] WidensTo)
{
    private const string Reals = "float double decimal";

    public static IReadOnlyList<Scalar> Integers { get; } =
    [
        Of("sbyte", "0 1 -1 7 -128 127", $"short int long nint {Reals}"),
        Of("byte", "0 1 3 128 200 255", $"short ushort int uint long ulong nint nuint {Reals}"),
        Of("short", "0 2 -3 300 -32768 32767", $"int long nint {Reals}"),
        Of("ushort", "0 1 9 40000 65535", $"int uint long ulong nint nuint {Reals}"),
        Of("int", "0 1 -1 5 33 -70000 16777217 2147483647 -2147483648", $"long nint {Reals}"),
        Of("uint", "0 1 6 2147483648 4000000000 0xFFFFFFFF", $"long ulong nuint {Reals}"),
        Of("long", "0 -1 4 65 5000000000 9007199254740993 long.MaxValue long.MinValue", Reals),
        Of("ulong", "0 1 8 5000000000 9223372036854775807 18446744073709551615 ulong.MaxValue", Reals),
        Of("nint", "0 -2 11 2147483647 nint.MaxValue nint.MinValue", $"long {Reals}"),
        Of("nuint", "0 3 4000000000 nuint.MaxValue", $"ulong {Reals}"),
        Of("char", @"'a' '0' '\0' '\uFFFF'", $"ushort int uint long ulong nint nuint {Reals}"),
    ];

    public static IReadOnlyList<Scalar> Numbers { get; } =
    [
        .. Integers,
        Of("float", $"0 3 float.NaN float.MaxValue {Suffixed("f", "0.1 -2.5 1e10 16777217.0 1.00000017881393432")}", "double"),
        Of("double", "0 -0.0 2 0.1 -2.5 3.5 300.7 1e19 -1e300 double.NaN double.PositiveInfinity", ""),
        Of("decimal", $"0 7 decimal.MaxValue {Suffixed("m", "19.90 -2.5 0.1234567890123456789 100000000000000.01 1e3")}", ""),
    ];

    public static IReadOnlyList<Scalar> Enums { get; } =
    [
        Of("Colour", "0 Colour.Red Colour.Blue (Colour)7", ""),
        Of("Bits", "0 Bits.Low Bits.High (Bits)255", ""),
        Of("Distance", "Distance.Behind Distance.Here Distance.Far", ""),
        Of("Mask", "Mask.Empty Mask.One Mask.Top", ""),
    ];

    public static Scalar Named(string name) => Numbers.Concat(Enums).First(type => type.Name == name);

    public override string ToString() => Name;

    private static Scalar Of(string name, string values, string widensTo) =>
        new(name, values.Split(' '), widensTo.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    // GFT has no suffix: a real literal becomes a float or a decimal where one is wanted.
    private static string Suffixed(string suffix, string literals) =>
        string.Join(' ', literals.Split(' ').Select(literal => literal + Draft.Either(suffix, "")));
}
