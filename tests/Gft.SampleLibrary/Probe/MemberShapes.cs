// The shapes that the programs in tests/Programs/members use.
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Probe;

public class Tuples : List<(string Key, int Count)>
{
    public (int Low, int High) Range = (1, 9);

    public static (int High, int Low) Flipped => (9, 1);

    public (string Name, (int X, int Y) At) Place => ("home", (3, 4));

    public static (int A, int B, int C, int D, int E, int F, int G, int H, (int X, int Y) I, int J) Ten() => (1, 2, 3, 4, 5, 6, 7, 8, (90, 91), 10);

    public static ((int, int) Bare, (int P, int) Half) Partly() => ((1, 2), (3, 4));

    public static (int Low, int High)? Maybe(bool has) => has ? (2, 3) : null;

    public static (string Word, int Size)[] Words() => [("a", 1), ("bb", 2)];

    public static Dictionary<(int Row, int Column), (string Text, bool Bold)> Cells() => new() { [(1, 2)] = ("x", true) };

    public static (Func<int, int> Twice, int Seed) Functions() => (n => 2 * n, 21);

    public static (T First, T Second) Pair<T>(T first, T second) => (first, second);

    public static bool TrySplit(string text, out (string Head, string Tail) parts)
    {
        parts = (text[..1], text[1..]);
        return true;
    }

    public static int Apply(Func<(int Left, int Right), int> function) => function((5, 3));
}

public interface IPairs : IEnumerable<(int Id, string Label)>;

public class Pairs : List<(int Id, string Label)>, IPairs
{
    public static IPairs One() => new Pairs { (1, "one") };
}

public interface ILeft : IBase { string IBase.Hello() => "left"; }
public interface IRight : IBase { string IBase.Hello() => "right"; }
public interface IBoth : ILeft, IRight { string IBase.Hello() => "both"; }
public interface IAlsoFilled : IBase { string IBase.Who() => "also"; }
public interface IRefilled : IAgain { string IBase.Hello() => "refilled"; }
public interface ISource<T> { T Next(); string Name { get; } }
public interface ICounting : ISource<int> { int ISource<int>.Next() => 1; string ISource<int>.Name => "counting"; }
public interface IMaker { T Make<T>(); static abstract int Size { get; } }
public interface IMade : IMaker { T IMaker.Make<T>() => default!; static int IMaker.Size => 3; }
public interface ISays { string Say(int n); string Say(string text) => Say(text.Length); }
public interface IGuarded { protected int Secret(); int Told() => Secret() + 1; }
public interface IClosed { internal int Hidden(); }
public interface IRefs { ref int Cell(); }
public interface IViews<T> { ref readonly T Pick(in T one, ref readonly T other); T Item { get; init; } }
public delegate string InPair(in Meter meter, ref readonly string text);
public delegate ref int RefFn();

public static class Callers
{
    public static string Pick(IViews<string> views)
    {
        string other = "b";
        ref readonly string first = ref views.Pick("a", in other);
        ref readonly string second = ref views.Pick("c", in other);
        return first + second;
    }

    public static string Pair(InPair pair)
    {
        string text = "t";
        return pair(new Meter { N = 4 }, in text);
    }

    public static void Init(IInit target, string name) => typeof(IInit).GetProperty(nameof(IInit.Name))!.SetValue(target, name);

    public static string Sources(ISource<int> numbers) => numbers.Name + numbers.Next();

    public static int SizeOf<T>() where T : IMaker => T.Size;

    public static T Make<T>() where T : new() => new();

    [UnmanagedCallersOnly]
    public static int Native(int n) => n;
}

public class Frozen { public string Name { get; init; } = "ice"; }
public class Shelf { public virtual Animal Pet => new(); public string Act() => "method"; public string Size() => "size"; public int Level { get; set; } = 1; }
public class CatShelf : Shelf { public override Cat Pet => new(); public new Func<string> Act => () => "delegate"; public new int Size => 3; public new string Level = "high"; }

public class Account
{
    public Account() { }

    [SetsRequiredMembers]
    public Account(string owner) => Owner = owner;

    public required string Owner { get; init; }
}

public class Savings : Account;
public struct Ticket { public required int Seat; }

#pragma warning disable CA1041 // Some give no reason, as C# allows.
public class Aging
{
    [Obsolete("use Fresh")] public const int Stale = 1;
    [Obsolete("gone", error: true)] public const int Dead = 2;
#pragma warning disable CA1041 // Giving no reason is the case under test.
    [Obsolete] public int Field = 3;
    [Obsolete(null, error: true)] public static int Unexplained() => 8;
#pragma warning restore CA1041

    public Aging() { }

    [Obsolete("give no size")] public Aging(int size) => Half = size;

    [Obsolete("use Fresh")] public int Old => 4;
    [Obsolete("gone", error: true)] public int Gone => 5;
    public int Half { get; [Obsolete("read it only")] set; }
    [Obsolete("use Fresh")] public virtual int Inherited => 6;
    [Obsolete("no index")] public int this[int i] => i;
    [Obsolete("no sum")] public static int operator +(Aging a, Aging b) => 7;
    [Experimental("PROBE1")] public static int Trial() => 9;

    [Obsolete("use Aging")] public static class Inner { public static int One => 1; }
}

#pragma warning restore CA1041

#pragma warning disable CS0672
public class Aged : Aging { public override int Inherited => 60; }
#pragma warning restore CS0672

public enum Era { New, [Obsolete("use New")] Old, [Obsolete("gone", error: true)] Lost }
[Obsolete("use Aging")] public class Antique { public class Part; }
[Obsolete("gone", error: true)] public class Ruin;

public class Log
{
    [Conditional("DEBUG")] public static void Debug(object text) => Console.WriteLine($"debug {text}");
    public static void Debug(int level, object text) => Console.WriteLine($"level {level} {text}");
    [Conditional("TRACE")] public static void Trace(object text) => Console.WriteLine($"trace {text}");
    [Conditional("AUDIT"), Conditional("TRACE")] public static void Either(object text) => Console.WriteLine($"either {text}");
    [Conditional("AUDIT")] public static void Run(Action action) => action();
    [Conditional("AUDIT")] public virtual void Audit(object text) => Console.WriteLine($"audit {text}");
}

public class LoudLog : Log { public override void Audit(object text) => Console.WriteLine($"AUDIT {text}"); }
public static class LogExtensions { [Conditional("AUDIT")] public static void Note(this string text) => Console.WriteLine($"note {text}"); }
