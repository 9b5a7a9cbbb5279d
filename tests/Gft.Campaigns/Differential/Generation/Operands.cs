namespace Gft.Campaigns.Differential.Generation;

/// <summary>Writes numeric expressions, and declares the variables that they need.</summary>
internal sealed class Operands(Draft draft)
{
    public static readonly string[] Arithmetic = ["+", "-", "*", "/", "%"];
    public static readonly string[] Bitwise = ["&", "|", "^"];
    public static readonly string[] Shifts = ["<<", ">>", ">>>"];
    public static readonly string[] Comparisons = ["==", "!=", "<", "<=", ">", ">="];

    private static readonly string[] IntegerLiterals =
    [
        "0", "1", "2", "7", "33", "(-1)", "(-129)", "200", "256", "40000", "70000", "2147483647", "(-2147483648)",
        "0x7F", "0b101", "1L", "(-3L)", "5000000000", "9223372036854775807", "'a'",
        "2147483648", "4000000000", "0xFFFFFFFF",
        Draft.Either("3u", "((uint)3)"), Draft.Either("5ul", "((ulong)5)"),
    ];

    private static readonly string[] RealLiterals =
    [
        "0.0", "0.1", "0.5", "(-2.5)", "19.90", "1e10", "2d", "1e-320",
        Draft.Either("1.5f", "((float)1.5)"), Draft.Either("4m", "((decimal)4)"),
    ];

    private Dice Dice => draft.Dice;

    public Scalar AnyNumber() => Dice.OneOf(Scalar.Numbers);

    public Scalar AnyInteger() => Dice.OneOf(Scalar.Integers);

    public Scalar AnyScalar() => Dice.Percent(12) ? Dice.OneOf(Scalar.Enums) : AnyNumber();

    /// <summary>Most often the type itself or one that widens to it.</summary>
    public Scalar Narrower(Scalar type)
    {
        if (Dice.Percent(8))
        {
            return AnyNumber();
        }

        return Dice.OneOf<Scalar>([type, .. Scalar.Numbers.Where(other => other.WidensTo.Contains(type.Name))]);
    }

    public string Value(Scalar type) => Dice.OneOf<string>(type.Values);

    public string TypedVariable(Scalar type) => draft.Declare(type.Name, Value(type));

    public string Variable(Scalar type) => draft.MaybeLoosen(TypedVariable(type));

    public string Literal(bool isInteger = false) =>
        Dice.OneOf<string>(isInteger || Dice.Percent(65) ? IntegerLiterals : RealLiterals);

    /// <summary>A variable of the type or, now and then, any literal.</summary>
    public string VariableOrLiteral(Scalar type) =>
        Dice.Percent(30) ? Literal(Scalar.Integers.Contains(type)) : Variable(type);

    public string Constant(bool isInteger) => Dice.Below(5) switch
    {
        0 => $"{(isInteger ? AnyInteger() : AnyNumber())}.{Dice.OneOf("MaxValue", "MinValue")}",
        1 => $"(({(isInteger ? AnyInteger() : AnyNumber())}){Literal()})",
        _ => Literal(isInteger),
    };

    public string Leaf(bool isInteger) =>
        Dice.Percent(30) ? Constant(isInteger) : Variable(isInteger ? AnyInteger() : AnyNumber());

    /// <param name="leaf">Writes an operand, given whether it must be an integer.</param>
    public string Operation(Func<bool, string> leaf, bool isInteger = false, bool canNest = true)
    {
        string Operand(bool mustBeInteger) => canNest && Dice.Percent(12)
            ? $"({Operation(leaf, mustBeInteger, canNest: false)})"
            : leaf(mustBeInteger);

        return Dice.Below(canNest ? 13 : 11) switch
        {
            < 5 => $"{Operand(isInteger)} {Dice.OneOf<string>(Arithmetic)} {Operand(isInteger)}",
            < 7 => $"{Operand(true)} {Dice.OneOf<string>(Bitwise)} {Operand(true)}",
            7 => $"{Operand(true)} {Dice.OneOf<string>(Shifts)} {Operand(true)}",
            8 => $"{Dice.OneOf("-", "-", "+")}{Operand(isInteger)}",
            9 => $"~{Operand(true)}",
            10 => $"{Dice.OneOf("1 < 2", "1 > 2")} ? {Operand(isInteger)} : {Operand(isInteger)}",
            _ => $"{Operand(false)} {Dice.OneOf<string>(Comparisons)} {Operand(false)}",
        };
    }
}
