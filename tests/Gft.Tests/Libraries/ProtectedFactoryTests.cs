using Gft.Compiler;
using Gft.Tests.Harness;
using Mono.Cecil;

namespace Gft.Tests.Libraries;

public sealed class ProtectedFactoryTests : IDisposable
{
    private static readonly string Orders = File.ReadAllText(Repository.PathOf("tests/Programs/proof/order.part.gft"));

    private readonly Solution _solution = new();

    public void Dispose() => _solution.Dispose();

    [Fact]
    public void A_client_that_entered_a_state_stops_once_the_library_protects_it()
    {
        _solution.Library("Orders", Orders.Replace("protected class Paid", "class Paid", StringComparison.Ordinal));
        byte[] client = Engines.Compile("print(new Paid(1));", _solution.Against("Orders")).Emit("Client").Assembly;

        _solution.Library("Orders", Orders);

        Assert.Contains("GFT2011", _solution.Start(client).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void CSharp_has_no_factory_for_a_protected_state_or_one_below_it()
    {
        _solution.Library("Orders", Orders);

        Assert.Equal(["NewPlaced"], FactoriesIn("Orders"));
    }

    [Theory]
    [InlineData(false, "NewEmptyStack NewNonEmptyStack")]
    [InlineData(true, "NewEmptyStack")]
    public void The_standard_inner_states_lose_their_factories_only_in_a_strict_library(bool isStrict, string factories)
    {
        const string Source = "using Gft.Collections; Stack<int> numbers() { return new EmptyStack<int>(); }";
        _solution.Library("Numbers", Source, new CompilationOptions { Strict = isStrict });

        Assert.Equal(factories, string.Join(' ', FactoriesIn("Numbers")));
    }

    private List<string> FactoriesIn(string library)
    {
        using ModuleDefinition module = ModuleDefinition.ReadModule(new MemoryStream(File.ReadAllBytes(_solution.PathOf(library))));
        IEnumerable<MethodDefinition> methods = module.Types.SelectMany(type => type.Methods).Where(method => method is { IsPublic: true, IsStatic: true });
        return [.. methods.Select(method => method.Name).Where(name => name.StartsWith("New", StringComparison.Ordinal)).Order(StringComparer.Ordinal)];
    }
}
