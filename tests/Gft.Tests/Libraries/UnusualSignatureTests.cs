namespace Gft.Tests.Libraries;

/// <summary>The rarer corners of a signature, from both languages.</summary>
public sealed class UnusualSignatureTests : IDisposable
{
    private const string Source = """
        using System;
        using System.Collections.Generic;

        const char Mark = 'x';
        const byte Small = 7;
        const long Large = 1L << 40;

        interface Named { string name(); }
        interface Source<T> : Named, IDisposable { T next(); }
        abstract fixed class Base { int id; abstract string Kind(); string tag() { return Kind() + id; } }
        fixed class Leaf : Base, Named { int? size; string Kind() { return "leaf"; } string name() { return tag(); } }
        fixed class Blank { }

        abstract class Cell { abstract Dyn get(Dyn key); }
        class Number : Cell { int get(int key) { return key + 1; } }
        class Holder { shared Number watched; }
        private class Secret { int n; }

        int drain(Source<int> source) { int n = source.next() + source.name().Length; source.Dispose(); return n; }
        List<Leaf> leaves(Dictionary<string, int> sizes) { var all = new List<Leaf>(); all.Add(new Leaf(sizes.Count, null)); return all; }
        int higher(((int) -> int) -> int user, ((int) -> int)? spare) { return user((int x) => x + 1) + (spare == null ? 0 : 100); }
        ((int) -> int)[] steps() { ((int) -> int)[] all = [(int x) => x]; return all; }
        int grid(int[][] rows, Dyn[] extras, Leaf[] leaves) { return rows[0][0] + (int)extras[0] + leaves[0].id; }
        Secret secret() { return new Secret(3); }
        string show(none thing, TimeSpan? span) { return thing + " " + span; }
        void nothing(void unit) { }
        R later<R>(R value) { int twice = run(once () => 2); return value; }
        int run(once () -> int f) { return f(); }
        int perhaps((once () -> int)? f) { return f == null ? 0 : f(); }
        """;

    private readonly Solution _solution = new();

    public UnusualSignatureTests() => _solution.Library("Odd", Source);

    public void Dispose() => _solution.Dispose();

    [Fact]
    public void From_CSharp() => _solution.RunCSharp("""
        Print($"{Functions.Mark}{Functions.Small} {Functions.Large}");          // prints: x7 1099511627776
        Print(Functions.Drain(new Counter()));                                  // prints: disposed
                                                                                // prints: 6
        Named leaf = new Derived();
        Print(leaf.Name() + ((Base)leaf).Kind() + new Blank());                 // prints: leaf4leafBlank
        Cell cell = Cell.NewNumber();
        Print(cell.Get(1));                                                     // prints: 2
        Try(() => cell.Get("one"));                                             // prints: GFT2001: this value is a string, but int is needed
        Print(Holder.NewHolder(cell).Watched == cell);                          // prints: True
        Print(Functions.Leaves(new() { ["a"] = 1 })[0].Id);                     // prints: 1
        Print(Functions.Higher(f => f(1), null) + Functions.Steps().Count);     // prints: 3
        Print(Functions.Grid([[1]], [2], [new Leaf(3, 1)]));                    // prints: 6
        Try(() => Functions.Grid([[1]], [2], new Leaf[1]));                     // prints: GFT2001: an array that .NET has written to gave null, but Leaf is needed
        Print(Functions.Secret().N + Functions.Show(cell, TimeSpan.Zero));      // prints: 3Number 00:00:00
        Try(() => Functions.Show("text", null));                                // prints: GFT2001: the argument `thing` of `show` is a string, but Object is needed
        Functions.Nothing(default);
        Print(Functions.Perhaps(null) + Functions.Perhaps(() => 9));            // prints: 9

        class Derived() : Leaf(4, null);

        class Counter : SourceOfInt
        {
            public int Next() => 5;
            public string Name() => "c";
            public void Dispose() => Print("disposed");
        }
        """, "Odd");

    [Fact]
    public void From_GFT() => _solution.Run("""
        using System.Collections.Generic;
        fixed class Twig : Base { string Kind() { return "twig"; } }
        fixed class Ones : Source<int> { int next() { return 1; } string name() { return "ones"; } void Dispose() { } }
        print(new Twig(1).tag() + drain(new Ones()));                           // prints: twig15
        Cell cell = new Number();
        print(cell.get(1) + leaves(new Dictionary<string, int>())[0].name());   // prints: 2leaf0
        print(higher(((int) -> int f) => f(1), steps()[0]) + later(1));         // prints: 103
        Dyn[] extras = [2];
        print(grid([[1]], extras, [new Leaf(3, 1)]) + secret().n);              // prints: 9
        print(show(new Number(), null) + perhaps(once () => 4) + Mark);         // prints: Number null4x
        """, "Odd");
}
