using Gft.Compiler.Diagnostics;
using Gft.Tests.Harness;

namespace Gft.Tests.Interop;

public sealed class DotNetMessageTests
{
    [Fact]
    public Task Members() => Messages("""
        using System;
        using System.Collections.Generic;
        var list = new List<int>();
        print("text".length);
        print("text".Length());
        print("text".Trim);
        print("text".Join(",", list));
        print(string.Length);
        print(list.Sum());
        list.Count = 0;
        "text"[0] = 'T';
        print(new Random()[0]);
        var stream = new System.IO.Stream();
        new System.Drawing.Point(1, 2).X = 3;
        print(Console.ReadLine().Length);
        """);

    [Fact]
    public Task Overloads() => Messages("""
        using System;
        using System.Collections.Generic;
        using System.Linq;
        var list = new List<int>();
        Dyn number = 1;
        list.Add("one");
        list.Add(1, 2);
        print(Math.Max("a", "b"));
        print(Math.Abs(number));
        print(Array.Empty());
        print(Enum.Parse<string>("x"));
        print(int.TryParse("1", number));
        print(int.TryParse("1", out missing));
        print(int.Parse(Console.ReadLine()));
        print(list.Find(n => "yes"));
        print(list.Select(n => n.size).Count());
        print(number is int && (5).Sum() > 0);
        Action twice = once () => print(1);
        print(DateTime.Now + DateTime.Now);
        """);

    [Fact]
    public Task Unsupported() => Messages("""
        using System;
        using System.Collections.Generic;
        class Open { }
        int count = 0;
        Open[] files = [new Open()];
        var list = new List<Open>();
        Span<int> span = [1];
        print("text".AsSpan());
        System.Threading.Interlocked.Increment(count);
        Console.CancelKeyPress += (sender, e) => print(1);
        Array.Reverse(files);
        files.Clone();
        """);

    [Fact]
    public Task Interfaces() => Messages("""
        using System;
        fixed class Leaky : IDisposable { }
        fixed class Key : IComparable<Key> { bool CompareTo(Key other) { return true; } }
        fixed class Queries : System.Linq.IQueryProvider { }
        """);

    private static Task Messages(string source) =>
        Verify(string.Join("\n\n", Engines.Compile(source).Diagnostics.Select(item => DiagnosticRenderer.Render(item, colour: false))));
}
