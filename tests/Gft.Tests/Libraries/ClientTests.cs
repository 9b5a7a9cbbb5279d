using Gft.Tests.Harness;
using Microsoft.CodeAnalysis;

namespace Gft.Tests.Libraries;

/// <summary>GFT programs that reference a GFT library. Each runs in the interpreter, and as IL linked to the library's assembly.</summary>
public sealed class ClientTests(DoorsLibrary doors) : IClassFixture<DoorsLibrary>
{
    [Fact]
    public void States_fields_initialisers_and_constants() => Run("""
        var door = new Closed("front");
        print($"{door.name} {door.uses} {Turns}"); // prints: front 100 2
        if (door.knock()) { print(door.enter(2)); } // prints: 2
        match (door) { Open => door.close(); Closed => {} }
        door <- Open("side", 9);
        print(door.visitors + " " + clone(door).describe()); // prints: 9 side
        """);

    [Fact]
    public void Generics_are_instantiated_where_they_are_needed() => Run("""
        class Mine { int n; }
        var theirs = box();
        theirs.put(3);
        var own = new Empty<Mine>();
        own.put(new Mine(4));
        print(theirs.item + own.item.n);                 // prints: 7
        var door = new Open("a", 0);
        print(door.echo("x") + first([1, 2]) + door.visitors); // prints: x11
        print(new Square(2).pick("a", "b"));             // prints: a
        var all = new Gft.Collections.List<string>();
        all.add("x");
        print(count(all) + names().lend(0, (string s) => s.Length)); // prints: 2
        """);

    [Fact]
    public void Functions_pass_both_ways() => Run("""
        print(twice((int x) => x * 3, 2) + adder(1)(1)); // prints: 20
        var door = new Open("a", 0);
        Dyn alias = door;
        print(finish(once () => { door.close(); return 6; }) + " " + alias); // prints: 6 Closed
        var close = closer(new Open("b", 0));
        print(close());                                  // prints: 5
        Dyn again = close;
        assert<Dyn>(close);
        try { again(); } catch (TypestateException e) { print(e.Message); } // prints: `again` is a once function that has already been called
        """);

    [Fact]
    public void The_library_runs_the_clients_overrides() => Run("""
        fixed class Cube : Square { double area() { return 6 * super.area(); } }
        fixed class Dot : Shape { double area() { return 0.5; } void fit(Closed >> Open door) { door.open(); } }
        Square cube = new Cube(2);
        print(cube.show() + " " + measure(new Dot()) + " " + install(new Dot())); // prints: square 24 0.5 entered 1
        Dyn d = clone(cube);
        print(d + " " + d.area() + " " + d.show());      // prints: Cube 24 square 24
        """);

    [Fact]
    public void Dyn_reaches_across_in_both_directions() => Run("""
        class Oracle { int size; int answer(int n) { return n + size; } }
        Dyn oracle = new Oracle(1);
        print(ask(oracle) + call((int x) => x * x));     // prints: 37
        print(peek(oracle).answer(0));                   // prints: 2
        Dyn hidden = spy();
        hidden.calls = 4;
        print(hidden.ping() + " " + clone(hidden).calls); // prints: 5 5
        Dyn door = new Closed("a");
        door.open();
        try { door.hidden(); } catch (TypestateException e) { print(e.Code); } // prints: GFT2003
        try { print(door.secret); } catch (TypestateException e) { print(e.Code); } // prints: GFT2003
        var owned = new Oracle(0);
        try { Dyn alias = owned; ask(alias); print(owned); } catch (TypestateException e) { print(e.Code); } // prints: GFT2002
        """);

    [Fact]
    public void A_loan_is_seen_from_the_other_side() => Run("""
        var room = new Room(new Closed("a"), new Open("b", 0));
        Dyn alias = room;
        room.withSpare((Open o) => { try { print(alias.spare); } catch (TypestateException e) { print(e.Code); } }); // prints: GFT2006
        Open?[] all = corridor();
        if (all[0] is Open o) {
            print(all);                                  // prints: [lent, null]
            o.visit(() => { try { opened(all); } catch (TypestateException e) { print(e.Code); } }); // prints: GFT2006
        }
        print(opened(all) + present(["a", null]));       // prints: 2
        """);

    [Fact]
    public void Unwinding_through_the_library_releases_its_permissions() => Run("""
        var door = new Open("a", 0);
        try { door.visit(() => { throw new System.FormatException("no"); }); } catch (System.FormatException e) { print(e.Message); } // prints: no
        assert<Open>(door);
        print(door.enter(1));                            // prints: 1
        """);

    [Fact]
    public void No_object_crosses_a_hierarchy_through_Dyn() => Run("""
        class A { } class B { }
        Dyn mine = new A();
        Dyn door = new Open("a", 0);
        try { door <- B(); } catch (TypestateException e) { print(e.Message); } // prints: `door` is Open and cannot become B: no object enters or leaves a library's hierarchy
        try { mine <- Closed("b"); } catch (TypestateException e) { print(e.Code); } // prints: GFT2004
        try { reset(mine); } catch (TypestateException e) { print(e.Code); } // prints: GFT2004
        reset(door);
        mine <- B();
        print(door + " " + mine);                        // prints: Closed B
        """);

    [Fact]
    public void An_imported_state_can_be_the_end_of_a_relationship() => Run("""
        fixed class Key { }
        relationship Fits (Key, Door) { int teeth; }
        var key = new Key();
        Fits.add(key, new Closed("a")).teeth = 3;
        foreach (Fits link in key::Fits) { print(link.teeth); } // prints: 3
        """);

    [Theory]
    [InlineData("var d = new Closed(\"a\"); d.enter(1);", "GFT1101")]
    [InlineData("var d = new Open(\"a\", 0); pair(d, new Closed(\"b\"));", "GFT1101")]
    [InlineData("void f(Door d) { match (d) { Open => {} } }", "GFT1105")]
    [InlineData("var f = closer(new Open(\"a\", 0)); f(); f();", "GFT1101")]
    [InlineData("print(start());", "GFT1012")]
    [InlineData("print(new Closed(\"a\").secret);", "GFT1012")]
    [InlineData("class Ajar : Door { }", "GFT1018")]
    [InlineData("class Half<T> : Box<T> { }", "GFT1018")]
    [InlineData("class Count : Box<int> { }", "GFT1018")]
    [InlineData("class Mine { } var d = new Closed(\"a\"); d <- Mine();", "GFT1018")]
    [InlineData("class Mine { } var m = new Mine(); m <- Closed(\"a\");", "GFT1018")]
    [InlineData("class Mine { } void f(Object o) { o <- Mine(); }", "GFT1018")]
    public void The_client_is_checked_statically(string source, string code) =>
        Assert.Equal([code], doors.Solution.Errors($"using Doors; {source}", "Doors").Select(error => error[..code.Length]));

    [Fact]
    public void One_object_passes_between_CSharp_the_library_and_the_client()
    {
        using Solution solution = new();
        solution.Library("Doors", DoorsLibrary.Source);
        File.WriteAllBytes(solution.PathOf("Client"), Solution.Build(solution.CSharp("""
            public static class Porter
            {
                public static Doors.Door Open(Doors.Door door) { door.Open(); return door; }
                public static double Measure(object shape) => ((Doors.Shape)shape).Area();
            }
            """, "Doors").WithOptions(new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable))));
        Outcome outcome = Engines.Execute(Engines.Compile("""
            using Doors;
            fixed class Dot : Shape { double area() { return 0.5; } void fit(Closed >> Open door) { door.open(); } }
            Dyn closed = new Closed("a");
            Dyn door = Porter.Open(closed);
            assert<Open>(door);
            print(door.enter(2) + " " + Porter.Measure(new Dot()));
            """, solution.Against("Doors", "Client")));
        Assert.Equal(new Outcome(0, "2 0.5\n", ""), outcome);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Debug_names_a_holder_whichever_way_the_library_was_built(bool libraryHasDebug)
    {
        using Solution solution = new();
        solution.Library("Doors", DoorsLibrary.Source, solution.Against() with { Debug = libraryHasDebug });
        Outcome outcome = Engines.Execute(Engines.Compile(
            "using Doors;\nvar door = new Closed(\"a\");\ndoor.open();\nDyn alias = door;\nalias.close();\nprint(door);", solution.Against("Doors") with { Debug = true }));
        Assert.StartsWith("test.gft(5,1): runtime error GFT2002", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("note: `door` holds full(Door)", outcome.Error, StringComparison.Ordinal);
    }

    private void Run(string source) => doors.Solution.Run($"using Doors; using Gft.Runtime;\n{source}", "Doors");
}
