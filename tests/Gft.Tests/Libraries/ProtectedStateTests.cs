using Gft.Tests.Harness;

namespace Gft.Tests.Libraries;

public sealed class ProtectedStateTests : IDisposable
{
    private static readonly string Orders = File.ReadAllText(Repository.PathOf("tests/Programs/proof/order.part.gft"));

    private readonly Solution _solution = new();

    public void Dispose() => _solution.Dispose();

    [Fact]
    public void A_client_reaches_a_protected_state_only_through_the_library()
    {
        _solution.Library("Orders", Orders);

        string[] errors = _solution.Errors("new Paid(1); new Filled<int>(2); var order = new Placed(3); order <- Shipped(3);", "Orders");

        Assert.Equal(["GFT1012", "GFT1012", "GFT1012"], errors.Select(error => error.Split(':')[0]));
        _solution.Run(
            """
            Dyn order = new Placed(1);
            try { order <- Paid(1); } catch (Gft.Runtime.TypestateException e) { print(e.Code); } // prints: GFT2004
            order.pay();
            print(order + " " + boxed(2).item); // prints: Paid 2
            """,
            "Orders");
    }
}
