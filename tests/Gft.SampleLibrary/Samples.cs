using System.Diagnostics.CodeAnalysis;

namespace Gft.SampleLibrary;

public enum Level : byte
{
    Low = 1,
    High = 200,
}

public interface IGreeter
{
    string Name { get; }

    string Greet(string other) => $"{Name} greets {other}";
}

[SuppressMessage("Design", "CA1051", Justification = "Public fields are under test.")]
public struct Tally
{
    public int Count;

    public int Next() => ++Count;
}

public class Shape
{
    public virtual string Label { get; set; } = "shape";

    public int Sides { get; init; }

    public virtual string Pick(int number) => "base int";
}

public sealed class Square : Shape
{
    public override string Label => "square";

    public string Pick(double number) => $"{Label} double";
}

public sealed class Box<T>(T value)
{
    private T _value = value;

    public ref T Value => ref _value;

    public Box<TResult> Map<TResult>(Func<T, TResult> map) => new(map(_value));
}

/// <summary>Runs a delegate from the places where GFT demotes nothing.</summary>
public sealed class Trap(Action action)
{
    public static Trap operator +(Trap left, Trap right) => left.Spring();

    public override string ToString() => Spring().GetType().Name;

    private Trap Spring()
    {
        action();
        return this;
    }
}

public static class Tools
{
    public const decimal Rate = 1.50m;

    public static int Total { get; set; }

    public static string Defaults(int a, string? b = null, Level level = Level.High, decimal rate = 2.5m, float? scale = 0.5f, DateTime when = default, object? any = null) =>
        FormattableString.Invariant($"{a} {b ?? "-"} {level} {rate} {scale} {when.Year} {any ?? "-"}");

    public static string Kind(int value) => "int";

    public static string Kind(double value) => "double";

    public static string Kind(float value) => "float";

    public static string Kind(object? value) => "object";

    public static string Kind<T>(IEnumerable<T> values) => "sequence";

    public static string Kind(int first, params int[] rest) => "params";

    public static long Twice(in long value) => value * 2;

    public static void Split(string text, out char head, out object tail) => (head, tail) = (text[0], text.Length - 1);

    public static string Lie() => null!;

    public static void CallWithNull(Action<string> action) => action(null!);

    public static string Introduce(IGreeter greeter) => greeter.Greet("you");

    public static string Shout(this string text) => $"{text}!";

#nullable disable
    public static string Echo(string text) => text;
#nullable restore
}
