using Gft.Campaigns.Broken;
using Gft.Tests.Harness;

namespace Gft.Tests.Robustness;

/// <summary>The first seeds of each campaign in docs/testing.md.</summary>
public sealed class BrokenProgramTests
{
    private static readonly IReadOnlyList<Original> Programs = Corpus.Load(Repository.Root);

    [Fact]
    public void The_compiler_gives_diagnostics_or_valid_IL() => Assert.Equal(["compiled", "syntax errors", "type errors"], Outcomes(new CompilerTarget(), 600));

    [Fact]
    public void The_language_server_answers() => Assert.Equal(["answered, with completions", "answered, without completions"], Outcomes(new EditorTarget(), 60));

    [Fact]
    public void A_damaged_library_is_used_or_refused() => Assert.Equal(["compiled", "refused"], Outcomes(new LibraryTarget(), 150));

    [Fact]
    public void A_crash_is_found_and_shrunk()
    {
        using StringWriter finds = new();
        using Fragile target = new();
        Campaign campaign = new([new Original("a.gft", Tokens.Split("var a = 1; boom(a); boom(2); boom(3); print(a);"), [], default)], target, finds);
        Enumerable.Range(0, 10).ToList().ForEach(campaign.Run);

        Assert.True(campaign.HasFinds);
        Assert.EndsWith("\nboom", finds.ToString().TrimEnd(), StringComparison.Ordinal);
    }

    private static string[] Outcomes(ITarget target, int count)
    {
        using (target)
        {
            using StringWriter finds = new();
            Campaign campaign = new(Programs, target, finds);
            Enumerable.Range(0, count).ToList().ForEach(campaign.Run);
            Assert.False(campaign.HasFinds, finds.ToString());
            return [.. campaign.Counts.Keys];
        }
    }

    private sealed class Fragile : ITarget
    {
        public string Examine(Mutant mutant, int seed) => mutant.Text.Contains("boom", StringComparison.Ordinal) ? throw new InvalidOperationException() : "survived";

        public void Dispose()
        {
        }
    }
}
