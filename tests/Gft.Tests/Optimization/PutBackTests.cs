using Gft.Compiler;
using Gft.Compiler.Text;
using Gft.Tests.Harness;

namespace Gft.Tests.Optimization;

/// <summary>A loan that an exception ends needs counts only if its permission can have been given away by then.</summary>
public sealed class PutBackTests
{
    private const string Classes = """
        using System;
        using Gft.Collections;
        using Gft.IO;
        void fail() { throw new TimeoutException(); }
        abstract class Tap { }
        class Off : Tap { void turn() [Off >> On] { this <- On(); } }
        class On : Tap {
            void pour() { fail(); }
            void spoil() [On] { this <- Off(); fail(); this <- On(); }
            void shut() [On >> Off] { this <- Off(); }
            void dispose() [On >> Off] { this <- Off(); }
        }
        fixed class Shelf { On? tap = null; pure On? view = null; shared(Tap) Tap? alias = null; pure Tap? glance = null; }
        class Sink { On tap; }
        class Dry { Off tap; }
        void show(pure Sink sink) { try { print(sink.tap); } catch { print("abandoned"); } }
        var sink = new Sink(new On());
        var shelf = new Shelf();

        """;

    private static readonly CompilationOptions Strict = new() { Strict = true };

    [Theory]
    [InlineData("s.tap.pour();", "On")]
    [InlineData("s.tap.spoil();", "abandoned")]
    [InlineData("s.tap.shut(); fail(); s.tap.turn();", "abandoned")]
    [InlineData("On old = s.tap; fail(); s.tap = new On();", "On")]
    [InlineData("On old = s.tap; s.tap = new On(); shelf.tap = old; fail();", "On")]
    [InlineData("shelf.tap = s.tap; s.tap = new On(); fail();", "On")]
    [InlineData("shelf.glance = s.tap; s.tap.pour();", "On")]
    [InlineData("if (s.tap is On t) { try { t.pour(); } finally { print(t); } }", "On\nOn")]
    [InlineData("using var t = new On(); s.tap.pour();", "On")]
    [InlineData("var all = new List<On>(); all.add(new On()); all.lend(0, (On t) => t.pour());", "On")]
    [InlineData("var all = new EmptyStack<On>(); all.push(new On()); s.tap.pour();", "On")]
    [InlineData("var f = file(\"no such file\"); if (f.openRead()) { try { fail(); } finally { f.close(); } } s.tap.pour();", "On")]
    public void Without_a_gift_before_the_exception_there_are_no_counts(string body, string output)
    {
        string source = Program(body);

        Assert.DoesNotContain("Tracked", Engines.Compile(source, Strict).PrintIl(), StringComparison.Ordinal);
        Assert.Equal(new Outcome(0, output + "\n", ""), Run(source));
    }

    [Theory]
    [InlineData("shelf.tap = s.tap; fail(); s.tap = new On();", "", "abandoned")]
    [InlineData("On[] all = [s.tap]; fail(); s.tap = new On();", "", "abandoned")]
    [InlineData("On old = s.tap; var k = once () => old.shut(); fail(); s.tap = new On();", "", "abandoned")]
    [InlineData("shelf.tap = s.tap; try { fail(); } catch (ArgumentException) { } s.tap = new On();", "", "abandoned")]
    [InlineData("shelf.tap = s.tap; shelf.tap = null; fail(); s.tap = new On();", "", "On")]
    [InlineData("keep(s.tap, shelf); fail(); s.tap = new On();", "void keep(On >> none t, Shelf to) { to.tap = t; }", "abandoned")]
    [InlineData("keep(s.tap, shelf);", "void keep(On t, Shelf to) { to.tap = t; throw new Exception(); }", "abandoned")]
    [InlineData("keep(s.tap, shelf);", "void keep(On t, Shelf to) { to.view = t; throw new Exception(); }", "abandoned")]
    [InlineData("keep(s.tap, shelf);", "void keep(On t, Shelf to) { to.alias = t; throw new Exception(); }", "abandoned")]
    [InlineData(
        "pass(s.tap, shelf, 3);",
        "void pass(On t, Shelf to, int n) { if (n > 0) { pass(t, to, n - 1); } else { to.tap = t; throw new Exception(); } }",
        "abandoned")]
    [InlineData(
        "(On) -> void k = (On t) => { shelf.tap = t; throw new Exception(); }; k(s.tap);", "", "abandoned")]
    public void After_a_gift_the_counts_decide(string body, string declarations, string output) =>
        Assert.Equal(new Outcome(0, output + "\n", ""), Run(Program(body) + declarations));

    [Theory]
    [InlineData("s.tap.shut(); s <- Dry(s.tap);")]
    [InlineData("s.tap.shut(); s.tap.turn(); s <- Dry(new Off());")]
    [InlineData("s.tap.shut(); if (shelf.tap == null) { s.tap = new On(); } else { s.tap.turn(); } s <- Dry(new Off());")]
    public void A_moved_field_that_nothing_can_see_leaves_no_marker(string body)
    {
        string source = $"{Classes} void work(full(Object) Sink >> full(Object) Dry s, Shelf shelf) {{ {body} }} work(sink, shelf); print(sink.tap);";

        Assert.DoesNotContain("Lent", Engines.Compile(source, Strict).PrintIl(), StringComparison.Ordinal);
        Assert.Equal(new Outcome(0, "Off\n", ""), Run(source));
    }

    private static string Program(string body) =>
        $"{Classes} void work(borrowed Sink s, Shelf shelf) {{ {body} }} try {{ work(sink, shelf); }} catch {{ }} show(sink);";

    private static Outcome Run(string source) => Engines.RunEverywhere([new SourceText("test.gft", source)], Strict);
}
