using Gft.Campaigns.Differential;
using Gft.Campaigns.Differential.Generation;
using Gft.Tests.Harness;

namespace Gft.Tests.RandomPrograms;

public sealed class DifferentialTests
{
    private const int Seeds = 1_000;

    [Fact]
    public void Random_statements_print_what_they_print_in_CSharp()
    {
        List<Comparison> all = Compare(Enumerable.Range(0, Seeds).Select(CaseGenerator.Generate));
        List<Comparison> findings = [.. all.Where(item => item.IsFinding)];
        Assert.True(findings.Count == 0, string.Join('\n', findings));

        // Agreement would mean little if most statements were refused, or excused.
        List<Comparison> same = [.. all.Where(item => item.Verdict == Verdict.Same)];
        Assert.InRange(same.Count, Seeds * 75 / 100, Seeds);
        Assert.InRange(same.Count(item => item.Case.IsDynamic), Seeds / 5, Seeds / 2);
        Assert.InRange(all.Count(item => item.Verdict == Verdict.DocumentedLimit), 0, Seeds * 6 / 100);
        Assert.InRange(all.Count(item => item.Verdict == Verdict.OnlyGftAccepts), 0, Seeds * 8 / 100);
        Assert.All(CaseGenerator.Topics, topic => Assert.Contains(same, item => item.Case.Topic == topic));
    }

    [Fact]
    public void Each_statement_of_a_batch_gets_its_own_verdict()
    {
        (string CSharp, string Gft, Verdict Verdict)[] statements =
        [
            ("Log.Show(1);", "Log.Show(1);", Verdict.Same),
            ("Log.Show(1);", "Log.Show(1L);", Verdict.Differs),
            ("Log.Show(1);", "Log.Show(missing);", Verdict.GftRefuses),
            ("Log.Show(missing);", "Log.Show(1);", Verdict.OnlyGftAccepts),
            ("Log.Show(missing);", "Log.Show(missing);", Verdict.BothRefuse),
            ("Log.Show(4000000000);", "Log.Show(4000000000);", Verdict.DocumentedLimit),
            ("Log.Show(4000000000);", "Log.Show(4000000001);", Verdict.Differs),
        ];
        IEnumerable<Case> cases = statements.Select((item, seed) => new Case(seed, "", IsDynamic: false, item.CSharp, item.Gft));
        Assert.Equal(statements.Select(item => item.Verdict), Compare(cases).Select(item => item.Verdict));
    }

    [Fact]
    public void The_manual_names_each_difference_that_is_excused() => Assert.All(DocumentedLimits.All, limit =>
    {
        string page = File.ReadAllText(Repository.PathOf($"docs/{limit.Page}")).ReplaceLineEndings(" ");
        Assert.Contains(limit.Words, page, StringComparison.Ordinal);
    });

    private static List<Comparison> Compare(IEnumerable<Case> cases) =>
        [.. new DifferentialRun(CampaignConsole.Capture).Compare(cases)];
}
