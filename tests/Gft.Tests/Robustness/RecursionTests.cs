using Gft.Tests.Cli;
using Gft.Tests.Harness;

namespace Gft.Tests.Robustness;

public sealed class RecursionTests
{
    [Theory]
    [InlineData("int f(int n) { return f(n + 1) + 1; } f(0);")]
    [InlineData("class A { Dyn m(Dyn self) [pure] { return self.m(self); } } Dyn a = new A(); a.m(a);")]
    [InlineData("void f() { try { f(); } catch { f(); } finally { f(); } } f();")]
    [InlineData("using System; void f() { new Action(() => f())(); } f();")]
    [InlineData("using System; void f() { try { new Action(() => f())(); } catch { f(); } } f();")]
    [InlineData("using System.Linq; int f() { return Enumerable.Range(0, 2).Sum(x => f()); } f();")]
    [InlineData("using System; int f() { return new Lazy<int>(() => f()).Value; } f();")]
    public void Runaway_recursion_in_the_interpreter_is_an_error(string source)
    {
        Outcome outcome = Engines.Interpret(Engines.Compile(source), audit: false);
        Assert.Equal(3, outcome.Status);
        Assert.Matches(@"^test\.gft\(1,\d+\): runtime error GFT2008", outcome.Error);
    }

    [Fact]
    public void Run_has_room_for_a_deep_recursion()
    {
        using Workspace workspace = new Workspace().With("deep.gft", "int f(int n) { return n == 0 ? 0 : f(n - 1) + 1; } print(f(50000));");
        Assert.Equal(new Outcome(0, "50000\n", ""), ConsoleCapture.Run(() => workspace.Gftc("run", "~/deep.gft").Status));
    }
}
