using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Tests.Harness;

namespace Gft.Tests.Optimization;

/// <summary>Which counts, checks and markers are left in a function <c>f</c> when every hierarchy is tracked.</summary>
public sealed class LoweringTests
{
    private const string Doors = """
        abstract class Door { int peek() [pure] { return 1; } }
        class Shut : Door { void open() [Shut >> Ajar] { this <- Ajar(); } }
        class Ajar : Door { }
        void check(Dyn d) { assert<pure(Door) Door>(d); }

        """;

    [Theory]
    [InlineData("int f(Shut door) { return door.peek(); }", "Call")]
    [InlineData("void f(Dyn d) { assert<Shut>(d); d.open(); }", "CheckClass CheckPermission Call")]
    [InlineData("void f() { var door = new Shut(); door.open(); }", "Call")]
    [InlineData("void f(Shut door, bool b) { pure(Door) Door view = door; if (b) view.peek(); else print(view); }", "Call")]
    [InlineData("void f(Shut door, Dyn d) { pure(Door) Door view = door; check(d); }", "Count Call Count")]
    [InlineData("class Hall { Hall? next; } int f(pure Hall hall) { var next = hall.next; return next == null ? 0 : f(next); }", "Call")]
    [InlineData("void f(Hall hall) { hall.door.peek(); } class Hall { Door door; }", "Call")]
    [InlineData("Shut f() { return new Shut(); }", "Count")]
    public void Opposite_moves_cancel_unless_a_check_lies_between(string function, string left) =>
        Assert.Equal(left, StepsOf(Doors + function, step => step is TrackingStep or CheckClass or Call));

    [Theory]
    [InlineData("class Leaf { void go() { } } class Tree { Leaf leaf; } void f(Tree t) { t.leaf.go(); }", "")]
    [InlineData("class Tree { Tree? next; } void f(Tree t) { if (t.next is Tree n) f(n); }", "")]
    [InlineData("class Tree { Tree? next; } void f(Tree t) { if (t.next is Tree n) f(n); } void g(Dyn d) { f(d); }", "")]
    [InlineData("class Tree { Tree? next; pure Tree? up; } void f(Tree t) { if (t.next is Tree n) f(n); }", "Lend Restore")]
    [InlineData("class Tree { Tree? next; } void f(Tree t, Dyn d) { if (t.next is Tree n) f(n, t); }", "Lend Restore")]
    [InlineData("fixed class Tree { Leaf leaf; } class Leaf { void go(Tree t) { print(t.leaf); } } void f(Tree t) { t.leaf.go(t); }", "Lend Restore")]
    public void A_loan_leaves_a_marker_only_if_something_could_see_it(string source, string left) =>
        Assert.Equal(left, StepsOf(source, step => step is Lend or Restore));

    private static string StepsOf(string source, Func<Instruction, bool> matters)
    {
        ProgramPlan plan = OptimizationPasses.Plan(Engines.Checked(Engines.Compile(source)), optimizes: true);
        LoweredFunction function = OptimizationPasses.Lower(plan.Functions.Single(each => each.Symbol.Name == "f"), plan);
        return string.Join(' ', function.Blocks.SelectMany(block => block.Steps).Where(matters).Select(step => step.GetType().Name));
    }
}
