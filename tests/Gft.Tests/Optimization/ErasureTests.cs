using Gft.Compiler.Optimization;
using Gft.Tests.Harness;

namespace Gft.Tests.Optimization;

public sealed class ErasureTests
{
    private const string Classes = """
        abstract class Door { }
        class Shut : Door { void open() [Shut >> Ajar] { this <- Ajar(); } }
        class Ajar : Door { }
        class Key { void open() { } }
        class Lock { Key key; void turn(Key other) { } }
        void show(borrowed pure Shut door) { print(door); }

        """;

    [Theory]
    [InlineData("var door = new Shut(); pure(Door) Door view = door; door.open(); print(view);")]
    [InlineData("var door = new Shut(); show(door); door.open();")]
    [InlineData("shared(Door) Door door = new Shut(); hold[door : shared(Door) Door] { door <- Ajar(); }")]
    [InlineData("var l = new Lock(new Key()); l.key.open(); l <- Key();")]
    [InlineData("Dyn d = new Lock(new Key()); print(d.key); print(d is Lock);")]
    [InlineData("Dyn d = new Shut(); assert<pure(Object) Shut>(d);")]
    [InlineData("Door door = new Shut(); assert<Shut>(door); door.open();")]
    [InlineData("var l = new Lock(new Key()); try { l.key.open(); } finally { print(1); }")]
    public void A_program_with_no_dynamic_permission_check_has_no_permission_code(string statements)
    {
        Assert.DoesNotContain("Tracked", Engines.Compile(Classes + statements).PrintIl(), StringComparison.Ordinal);
        Assert.Equal(0, Engines.RunEverywhere(Classes + statements).Status);
    }

    [Theory]
    [InlineData("Dyn d = new Shut(); assert<Shut>(d);", "Door")]
    [InlineData("Dyn d = new Shut(); d.open();", "Door")]
    [InlineData("Dyn d = new Shut(); Dyn k = new Key(); d.open();", "Door Key")]
    [InlineData("Dyn d = new Lock(new Key()); d.turn(1);", "Key Lock")]
    [InlineData("Dyn d = new Lock(new Key()); d.key = 1;", "Key Lock")]
    [InlineData("Key[] keys = [new Key()]; Dyn d = keys; d[0] = 1;", "Key")]
    [InlineData("Dyn d = new Key(); assert<full(Object) Object>(d);", "Key")]
    [InlineData("Dyn d = new Key(); d <- Shut();", "Door+Key")]
    [InlineData("pure Shut door = new Shut(); assert<Shut>(door);", "Door")]
    public void Only_the_hierarchies_that_a_check_can_reach_are_tracked(string statements, string tracked)
    {
        const string Bystanders = "var untouched = new Lock(new Key()); untouched.key.open(); var other = new Shut(); other.open();";
        Assert.Equal(tracked, Describe(Plan(Classes + Bystanders + statements).Layouts.All.Where(layout => layout.IsTracked)));
    }

    [Theory]
    [InlineData("", "Door Key Lock")]
    [InlineData("var k = new Key(); k <- Shut();", "Door+Key Lock")]
    [InlineData("full(Object) Object any = new Key(); any <- Shut();", "Door+Key Lock")]
    [InlineData("Dyn d = new Lock(new Key()); d.key <- Ajar();", "Door+Key+Lock")]
    [InlineData("var plain = new Object();", "Door Key Lock Object")]
    public void Hierarchies_share_a_layout_only_if_an_object_can_move_between_them(string statements, string layouts) =>
        Assert.Equal(layouts, Describe(Plan(Classes + statements).Layouts.All));

    [Fact]
    public void Without_the_optimiser_everything_is_tracked() =>
        Assert.All(OptimizationPasses.Plan(Engines.Checked(Engines.Compile(Classes)), optimizes: false).Layouts.All, layout => Assert.True(layout.IsTracked));

    private static ProgramPlan Plan(string source) => OptimizationPasses.Plan(Engines.Checked(Engines.Compile(source)), optimizes: true);

    private static string Describe(IEnumerable<Layout> layouts) =>
        string.Join(' ', layouts.Select(layout => string.Join('+', layout.States.Where(state => state.Depth <= 1).Select(root => root.Name).Order())).Order());
}
