using Gft.Compiler.Text;

namespace Gft.Tests.Text;

public class LargeStackTests
{
    [Fact]
    public void Deep_recursion_fits() => Assert.Equal(500_000, LargeStack.Run(() => Depth(500_000)));

    [Fact]
    public void A_nested_call_stays_on_the_thread() =>
        Assert.True(LargeStack.Run(() => Environment.CurrentManagedThreadId == LargeStack.Run(() => Environment.CurrentManagedThreadId)));

    [Fact]
    public void An_exception_reaches_the_caller() =>
        Assert.Throws<FormatException>(() => LargeStack.Run<int>(() => throw new FormatException()));

    private static int Depth(int n) => n == 0 ? 0 : 1 + Depth(n - 1);
}
