namespace Gft.Tests.Tools;

/// <summary>What <c>check --casts</c> and the GFTIL listing say of sets of states and of exceptions.</summary>
public sealed class HandlerCheckTests
{
    private const string Handled = "var o = new Active(); try { o.commit(); } catch { if (o is Active) { o.abandon(); } }";

    [Theory]
    [InlineData(Handled)]
    [InlineData("var o = new Active(); try { o.commit(); } finally { print(o); } print(o);")]
    [InlineData("void look(borrowed pure Order o) { print(o); } var o = new Active(); try { look(o); o.commit(); } catch { look(o); }")]
    [InlineData("class Tap { void dispose() { } void run() { print(1); } } using (var tap = new Tap()) { tap.run(); }")]
    [InlineData("using (var text = new System.IO.StringWriter()) { text.Write(1); }")]
    [InlineData("void f(Draft | Active o) { match (o) { Draft => print(1); Active => print(2); } }")]
    public void Strict_code_needs_no_check(string source) => Assert.Equal("no run-time checks\n", Casts(source, "--strict"));

    [Fact]
    public void A_check_against_a_set_names_it() =>
        Assert.Contains("`o` is `Draft | Active`", Casts("void f(o) { assert<Draft | Active>(o); }"), StringComparison.Ordinal);

    [Fact]
    public void A_lenient_handler_points_to_strict() =>
        Assert.Contains("because the `try` block uses it; `--strict`", Casts(Handled), StringComparison.Ordinal);

    [Fact]
    public void A_strict_handler_is_not_blamed_for_an_untyped_parameter()
    {
        string listed = Casts("void f(any) { print(any); } var o = new Active(); try { f(o); print(1); } catch { o.add(); }", "--strict");
        Assert.Contains("the parameter `any` of `f` has no type", listed, StringComparison.Ordinal);
        Assert.DoesNotContain("`try`", listed, StringComparison.Ordinal);
    }

    [Fact]
    public void An_assert_that_wins_a_permission_back_points_at_the_step()
    {
        const string Source = """
            void keep(Active >> none o) { Active kept = o; print(1); }
            var o = new Active();
            try { keep(o); } catch { assert<Active>(o); }
            """;
        const string Expected = """
            a.gft(19,7): this can throw after taking the permission of `o`, which an `assert` must win back
               a.gft(19,26): checks that `o` is `Active`
            """;
        Assert.StartsWith(Expected, Casts(Source, "--strict"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("[full(Order) Active ≫ full(Order) Committed, throw: full(Order) Active | Failed]")]
    [InlineData("finish(full(Order) Active ≫ full(Order) Committed, throw: full(Order) Active | Failed order)")]
    [InlineData("true: Active | Committed, false: Draft]")]
    public void The_listing_shows_outcomes(string header) =>
        Assert.Contains(header, Examples.Output("emit", Examples.Text("orders"), "--gftil"), StringComparison.Ordinal);

    private static string Casts(string source, params string[] options) =>
        Examples.Output("check", Examples.Text("orders") + source, ["--casts", .. options]);
}
