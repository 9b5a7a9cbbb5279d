// The library that the statements of both languages use.
using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;

namespace Fixtures;

public static class Log
{
    /// <summary>A zero that is no constant.</summary>
    public static readonly double Zero;

    public static void Begin(int seed)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Shelf.Static = default;
        Console.Write($"\n{seed}:");
    }

    public static void Show(object? value) => Console.Write($" {Describe(value)};");

    public static void Threw(Exception exception)
    {
        object name = exception.GetType().GetProperty("Code")?.GetValue(exception) ?? exception.GetType().Name;
        Console.Write($" throws {name};");
    }

    /// <summary>Shows when an operand is evaluated.</summary>
    public static T Note<T>(T value)
    {
        Show(value);
        return value;
    }

    /// <summary>An operand that assigns a local variable.</summary>
    public static int Set<T>(out T variable, T value)
    {
        variable = value;
        return 1;
    }

    public static T? Some<T>(T value) where T : struct => value;

    public static T? None<T>() where T : struct => null;

    public static string Describe(object? value) => value switch
    {
        null => "null",
        char letter => $"Char {(int)letter}",
        string text => $"\"{string.Concat(text.Select(Printable))}\"",
        IEnumerable items => $"[{string.Join(", ", items.Cast<object?>().Select(Describe))}]",
        _ => $"{value.GetType().Name} {value}",
    };

    private static string Printable(char letter) =>
        letter is >= ' ' and <= '~' ? $"{letter}" : $"\\u{(int)letter:X4}";
}

public enum Colour { Red, Green, Blue }

[Flags]
public enum Bits : byte { None = 0, Low = 1, Middle = 16, High = 128 }

public enum Distance : long { Behind = -1, Here = 0, Far = 5000000000 }

public enum Mask : uint { Empty = 0, One = 1, Top = 0x80000000 }

public class Cell<T>(T value)
{
    public T Field = value;

    public T Property { get; set; } = value;

    public T this[int index]
    {
        get => Field;
        set => Field = value;
    }

    public string Take(T value) => Log.Describe(value);
}

public struct Counter(int start)
{
    public int N = start;

    public int P
    {
        readonly get => N;
        set => N = value;
    }

    /// <summary>A getter that changes its struct.</summary>
    public int Tick => ++N;

    public int this[int index]
    {
        readonly get => N + index;
        set => N = (value * 2) + index;
    }

    public int Next() => ++N;

    public void Add(int amount) => N = (N * 3) + amount;

    public int Mix(int first, int second) => N = (N * 5) + (first * 2) + second;

    public readonly int Peek(int offset) => (N * 100) + offset;

    public void Fail()
    {
        N += 40;
        throw new FormatException();
    }

    public static Counter operator +(Counter left, int right) => new((left.N * 7) + right);

    public static Counter operator ++(Counter counter) => new(counter.N + 11);

    public override readonly string ToString() => $"{N}";
}

public struct Pair(int start)
{
    public Counter Left = new(start);
    public readonly Counter Frozen = new(start + 1);

    public Counter Right { get; set; } = new(start + 2);

    public override readonly string ToString() => $"({Left} {Frozen} {Right})";
}

public class Shelf
{
    public static Pair Static;
    public readonly Pair Frozen = new(10);
    public Pair Field = new(20);
    public Pair[] Items = [new(30), new(40)];
    private Pair _hidden = new(50);

    public Pair Property { get; set; } = new(60);

    public List<Pair> List { get; } = [new(70), new(80)];

    public ref Pair Ref => ref _hidden;

    public ref readonly Pair View => ref _hidden;

    public ref Pair At(int index) => ref Items[Log.Note(index)];

    public Shelf Self()
    {
        Log.Show("self");
        return this;
    }

    /// <summary>An operand that replaces every struct, and the array.</summary>
    public int Scramble()
    {
        (Static, Field, _hidden, Property) = (new(100), new(200), new(300), new(400));
        Items[0] = new(500);
        Items = [Items[1], Items[0]];
        return 1;
    }

    public override string ToString() => $"{Frozen}{Field}{Items[0]}{Items[1]}{_hidden}{Property}{List[0]}{List[1]}";
}

public readonly record struct Metres(double Value)
{
    public static implicit operator Metres(int value) => new(value);

    public static explicit operator Metres(double value) => new(value + 0.25);

    public static implicit operator double(Metres metres) => metres.Value;
}

public readonly record struct Money(decimal Value)
{
    public static implicit operator Money(long value) => new(value);

    public static implicit operator Money(decimal value) => new(value + 1000);

    public static explicit operator int(Money money) => (int)money.Value;
}

public readonly record struct Small(byte Value)
{
    public static implicit operator Small(byte value) => new(value);

    public static implicit operator short(Small small) => small.Value;
}

public class Animal
{
    public override string ToString() => "";
}

public class Cat : Animal;
