// Shapes for numbers, conversions, overloads and the arguments that C# fills in.
using System.Collections;
using System.Collections.Immutable;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Probe;

public static class Picks
{
    public static string Real(float value) => "float";
    public static string Real(double value) => "double";
    public static string Real(decimal value) => "decimal";
    public static float Single(float value) => value;
    public static string Mixed(int count, float value) => "int, float";
    public static string Mixed(long count, double value) => "long, double";
    public static string Whole(uint value) => "uint";
    public static string Whole(long value) => "long";
}

public static class RealExtensions
{
    public static string Scale(this Wider target, double value) => "extension double";
}

public readonly struct Caption(string? text)
{
    public static implicit operator Caption(string? text) => new(text);
    public override string ToString() => text ?? "untitled";
}

public class Specific<T>
{
    public string Take(T value) => "any";
    public string Take(int value) => "int";
    public string Both<TOther>(TOther value) => "any";
    public string Both<TOther>(List<TOther> value) => "list";
}

public class Wider
{
    public string Take(double value) => "base double";
    public string Scale(float value) => "member float";
}

public class Narrower : Wider
{
    public string Take(float value) => "derived float";
}

public readonly struct Grams(short count)
{
    public short Count => count;
    public static implicit operator Grams(short count) => new(count);
    public static implicit operator short(Grams weight) => weight.Count;
    public static Grams operator ++(Grams weight) => new((short)(weight.Count + 10));
    public override string ToString() => $"{Count} g";
}

public readonly struct Coins(decimal amount)
{
    public static implicit operator Coins(decimal amount) => new(amount);
    public override string ToString() => amount.ToString(CultureInfo.InvariantCulture);
}

public class Smalls
{
    public byte Byte;
    public char Char { get; set; }
    public short Short { get; set; }
    public uint Unsigned { get; set; }
    public float Float { get; set; }
    public decimal Decimal { get; set; }
    public Tiny Tiny { get; set; }
    public object? Any { get; set; }
}

public class Omissions
{
    private const long Year2000 = 630822816000000000;

    public string this[int index, int more = 9]
    {
        get => $"{index}+{more}";
        set => Console.WriteLine($"set {index}+{more} {value}");
    }

    public string Dates(
        [Optional, DateTimeConstant(Year2000)] DateTime plain,
        [Optional, DateTimeConstant(Year2000)] DateTime? maybe,
        [Optional, DateTimeConstant(Year2000)] object boxed) => $"{plain.Year} {maybe?.Year} {((DateTime)boxed).Year}";

    public string Bare([Optional] object missing, [Optional] string? text, [Optional] decimal money, [Optional] in Seeded seeded) =>
        $"{missing.GetType().Name} {text ?? "Null"} {money} {seeded.N}";

    public string Converted(
        [Optional, DefaultParameterValue(5)] decimal money,
        [Optional, DefaultParameterValue(5)] double? real,
        [Optional, DefaultParameterValue(5)] IComparable boxed,
        in Tiny? tiny = Tiny.Plus,
        nint zero = default,
        nuint? two = 2) => $"{money} {real} {boxed} {tiny} {zero} {two}";
}

public class Overridden
{
    public virtual string Of<T>(T value, string mark = "base") => $"{value} {mark}";
    public virtual int Plain(int number = 1) => number;
}

public class Overriding : Overridden
{
    public override string Of<TOther>(TOther value, string mark = "derived") => $"{value} {mark}";
    public override int Plain(int number = 2) => number;
}

public class Hiding : Overriding
{
    public new virtual int Plain(int number = 0) => number;
}

public class Renewed : Hiding
{
    public override int Plain(int number = 3) => number;
}

public class Witness(int value, [CallerArgumentExpression(nameof(value))] string text = "?", [CallerLineNumber] int line = 0)
{
    public int Value => value;
    public string Seen => $"{text} at {line}";
    public string this[int index, [CallerArgumentExpression(nameof(index))] string written = "?", [CallerMemberName] string member = "?"] =>
        $"{written} in {member}";
}

public static class Witnesses
{
    public static string Quoted(this string value, [CallerArgumentExpression(nameof(value))] string? text = null) => text ?? "null";
    public static string File([CallerFilePath] string path = "") => path;
    public static string Lines([CallerLineNumber] long wide = 0, [CallerLineNumber] decimal exact = 0, [CallerLineNumber] object? boxed = null) =>
        $"{wide} {exact} {boxed}";
    public static string Unsaid(int value = 0, [CallerArgumentExpression(nameof(value))] string text = "nothing") => text;
}

public struct Summed : IEnumerable<int>
{
    public int Sum { get; private set; }
    public void Add(long number) => Sum += (int)number;
    public readonly IEnumerator<int> GetEnumerator() => Enumerable.Repeat(Sum, 1).GetEnumerator();
    readonly IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

public class Gatherer
{
    public string Grown(params ICollection<long> numbers)
    {
        numbers.Add(0);
        return string.Join(",", numbers);
    }

    public string Set(params SortedSet<string> words) => string.Join(",", words);
    public string Built(params ImmutableArray<int> numbers) => string.Join(",", numbers);
    public int Own(params Summed numbers) => numbers.Sum;
    public int Objects(params IReadOnlyList<object?> values) => values.Count;
    public string Generic<T>(params IEnumerable<T> values) => typeof(T).Name;
    public string Nearest(params IEnumerable<int> numbers) => "sequence";
    public string Nearest(params List<int> numbers) => "list";
    public string Spanned(params ReadOnlySpan<int> numbers) => "span";
    public string Spanned(params IEnumerable<int> numbers) => "sequence";
    public int OnlySpan(params ReadOnlySpan<int> numbers) => numbers.Length;
}
