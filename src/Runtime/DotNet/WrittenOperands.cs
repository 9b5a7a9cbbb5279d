using System.Globalization;
using System.Text;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Runtime.DotNet;

/// <summary>An operand that is no constant, but that an operation through <c>Dyn</c> treats in its own way.</summary>
internal enum OperandRole
{
    /// <summary>The place of a compound assignment, or the result that it stores.</summary>
    Compound,

    /// <summary>The 1 or -1 that <c>--</c> or <c>++</c> subtracts.</summary>
    Step,
}

/// <summary>
/// What the compiler tells an operation through <c>Dyn</c> about how its operands were written, since C# converts
/// a constant more freely than a variable. The text has a letter for each operand, and then, after spaces, the
/// <c>float</c> and the <c>decimal</c> of each real constant. Compiled programs hold such texts.
/// </summary>
internal readonly struct WrittenOperands(string? text)
{
    private const char Plain = '_';
    private const char Whole = 'c';
    private const char Unsigned = 'u';
    private const char Real = 'r';
    private const char LargeReal = 'f';
    private const char Compound = '=';
    private const char Step = 's';

    /// <summary>Null if there is nothing to tell.</summary>
    /// <param name="operands">For each operand its constant, its <see cref="OperandRole"/>, or null.</param>
    public static string? Of(params object?[] operands)
    {
        char[] letters = Array.ConvertAll(operands, LetterOf);
        if (Array.TrueForAll(letters, letter => letter == Plain))
        {
            return null;
        }

        StringBuilder written = new(new string(letters));
        foreach (RealConstant real in operands.Select(NumberConstants.AsReal).OfType<RealConstant>())
        {
            written.Append(CultureInfo.InvariantCulture, $" {real.Rounded:R} {real.Exact ?? 0}");
        }

        return written.ToString();
    }

    public bool IsCompound(int index) => LetterAt(index) == Compound;

    public bool IsStep(int index) => LetterAt(index) == Step;

    public DynArgument Argument(int index, object? value) => (LetterAt(index), value) switch
    {
        (Whole, _) => new DynArgument(value, value),
        (Unsigned, long number) => new DynArgument(value, new UnsignedLiteral((uint)number)),
        (Real or LargeReal, double number) => new DynArgument(value, RealAt(index, number)),
        _ => new DynArgument(value),
    };

    /// <summary>Equal for two values of one type if they convert to the same types.</summary>
    public int KeyOf(int index, object? value) => (LetterAt(index), value) switch
    {
        (Whole, int number) => NumberConstants.RangeOf(number),
        (Whole, long number) => NumberConstants.RangeOf(number),
        (var letter, _) => letter,
    };

    /// <summary>A number as the type of the place that it is stored in, if how it was written allows that; otherwise as it is.</summary>
    public object? Fit(int index, object? value, Type place)
    {
        Type type = ReflectedTypes.Instance.Bare(place);
        if (value is null || value.GetType() == type)
        {
            return value;
        }

        if (IsCompound(index) && NumberRules.NarrowsAgain(Numbers.KindOf(value.GetType()), Numbers.KindOf(type)))
        {
            return Numbers.Cast(value, type);
        }

        DynArgument argument = Argument(index, value);
        return ReflectedTypes.Instance.FitsConstant(argument.Constant, type)
            ? argument.ConvertTo(type, "")
            : value;
    }

    /// <summary>A value as the type of the .NET place that it is stored in; GFT2001 if it does not convert.</summary>
    public object? Store(int index, object? value, Type place, string site)
    {
        if (value?.GetType() == place)
        {
            return value;
        }

        return IsCompound(index)
            ? new DynArgument(Fit(index, value, place)).Check(place, site)
            : Argument(index, value).Check(place, site);
    }

    private static char LetterOf(object? operand) => operand switch
    {
        int or long => Whole,
        UnsignedLiteral => Unsigned,
        RealConstant or double => NumberConstants.Fits(operand, NumberKind.Decimal) ? Real : LargeReal,
        OperandRole.Compound => Compound,
        OperandRole.Step => Step,
        _ => Plain,
    };

    private char LetterAt(int index) => text is null ? Plain : text[index];

    private RealConstant RealAt(int index, double value)
    {
        string[] parts = (text ?? "").Split(' ');
        int at = 1 + (2 * parts[0].Take(index).Count(letter => letter is Real or LargeReal));
        decimal? exact = LetterAt(index) == Real
            ? decimal.Parse(parts[at + 1], CultureInfo.InvariantCulture)
            : null;
        return new RealConstant(value, float.Parse(parts[at], CultureInfo.InvariantCulture), exact);
    }
}
