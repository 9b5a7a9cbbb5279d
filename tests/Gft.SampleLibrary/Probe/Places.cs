// .NET shapes that show where a value lives, and when it is read and written.
using System.Collections;

namespace Probe;

public sealed class LoggedCells
{
    private int _value;

    public int this[int index]
    {
        get
        {
            Console.WriteLine($"get {index}");
            return _value;
        }

        set
        {
            Console.WriteLine($"set {index} {value}");
            _value = value;
        }
    }
}

public sealed class MailSlot
{
    public string this[string key]
    {
        set => Console.WriteLine($"{key} {value}");
    }
}

public struct Tally
{
    public int N;
    public string? Label;

    public void Fail()
    {
        N++;
        throw new InvalidOperationException("failed");
    }

    /// <summary>Changes the struct before and after the callback.</summary>
    public int Around(Action callback)
    {
        N += 1;
        callback();
        N += 10;
        return N;
    }

    public readonly int Plus(int other) => N + other;

    public int Look() => N;

    public override string ToString() => $"t{N++}";
}

public struct Nest
{
    public Outer O;
    public Tally T;
}

public sealed class Depot
{
    private readonly string[] _names = new string[1];
    private Nest _nest;

    public Nest Nest;
    public string Name = "";

    public int Calls { get; private set; }

    public int? Cached
    {
        get;
        set
        {
            Console.WriteLine($"cached {value}");
            field = value;
        }
    }

    public ref string FirstName => ref _names[0];

    public ref Nest this[int index] => ref Counted();

    public ref Nest Counted()
    {
        Calls++;
        return ref _nest;
    }

    public static void WriteThenFail(out int value)
    {
        value = 7;
        throw new InvalidOperationException("failed");
    }

    public static void Make(out Meter meter, out string name) => (meter, name) = (new Meter { N = 3 }, "made");

    public static string Show(Meter first, int second) => $"{first.N} {second}";

    public static string[] Unfilled() => new string[1];
}

/// <summary>Its enumerator is disposable, which its type does not show.</summary>
public sealed class OldWalk
{
    public IEnumerator GetEnumerator()
    {
        try
        {
            yield return 1;
            yield return 2;
        }
        finally
        {
            Console.WriteLine("closed");
        }
    }
}

/// <summary>Keeps an array that it shares with its caller.</summary>
public sealed class Keeper<T>
{
    public T[] Items { get; } = new T[1];

    public object All => Items;

    public void Fill(Action<T[]> fill) => fill(Items);
}

public sealed class Hook
{
    public Func<int, int>? Handler { get; set; }

    public int Fire(int value) => Handler?.Invoke(value) ?? 0;
}

/// <summary>Can be made without running any .NET code.</summary>
public struct Catcher
{
    public readonly bool Survives(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return false;
        }
    }
}
