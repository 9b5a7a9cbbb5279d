namespace Gft.Packaging.Tests;

/// <summary>The sample needs a NuGet package that has dependencies of its own and a native library.</summary>
[Collection(nameof(Installation))]
public sealed class TransactionTests(Installation installed)
{
    private const string Statement = "shop pays farm 30\nfarm cannot pay shop 500\nfarm: 50\nshop: 70\n";

    [Fact]
    public void The_sample_runs_and_a_statement_after_commit_does_not_compile()
    {
        Folder bank = installed.Home.Child("the bank").WithCopiesFrom(installed.Clone["samples/transaction"]);
        File.Delete(bank["nuget.config"]);

        Assert.Equal(Statement, bank.Dotnet("run").Succeeds());
        string[] references = File.ReadAllLines(bank["obj/gft.references"]);
        Assert.All(references, reference => Assert.True(Path.IsPathFullyQualified(reference) && File.Exists(reference)));
        Assert.All(references, reference => Assert.Contains("sqlite", Path.GetFileName(reference), StringComparison.OrdinalIgnoreCase));
        Assert.Contains("SQLitePCLRaw.core.dll", references.Select(Path.GetFileName));

        bank.Dotnet("publish", "--no-restore", "-o", "../published bank").Succeeds();
        Assert.Equal(Statement, bank.Dotnet("../published bank/transaction.dll").Succeeds());

        bank.Replacing("Bank.gft", "// setup.execute", "setup.execute");
        Assert.Contains("error GFT1101: `setup` is Committed here", bank.Dotnet("build", "--no-restore").Fails(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_sample_runs_where_it_is_in_the_clone() =>
        Assert.Equal(Statement, installed.Home.Dotnet("run", "--project", installed.Clone["samples/transaction"]).Succeeds());
}
