using Gft.Campaigns.RandomPrograms;
using Gft.Campaigns.RandomPrograms.Generation;
using Gft.Compiler.Text;

namespace Gft.Tests.RandomPrograms;

public sealed class RandomProgramTests
{
    private const int Seeds = 200;

    public static TheoryData<Type, FindingKind[]> Faults => new()
    {
        { typeof(DroppedRelease), [FindingKind.Audit] },
        { typeof(SkippedDemotion), [FindingKind.Audit] },
        { typeof(WrongMerge), [FindingKind.Audit] },
        { typeof(LostUnwindingRelease), [FindingKind.UnoptimisedDiffers, FindingKind.OptimisedDiffers] },
        { typeof(WrongErasure), [FindingKind.OptimisedDiffers] },
    };

    private static IEnumerable<RandomProgram> Programs => Enumerable.Range(0, Seeds).Select(ProgramGenerator.Generate);

    [Fact]
    public void Every_engine_is_content_and_all_agree()
    {
        Oracle oracle = new(CampaignConsole.Capture);
        List<(bool IsStatic, int Status)> runs = [];
        foreach (RandomProgram program in Programs)
        {
            Accepted? accepted = null;
            if (LargeStack.Run(() => oracle.Examine(program, out accepted)) is { } finding)
            {
                (RandomProgram small, finding) = LargeStack.Run(() => Shrinker.Shrink(accepted?.Program ?? program, finding, oracle));
                Assert.Fail($"seed {program.Seed}, {program.Profile}: {finding}\n{small.List().Text}");
            }

            runs.AddRange(accepted is null ? [] : [(Oracle.IsStatic(accepted, accepted.Compilation.Program!), oracle.Latest!.Status)]);
        }

        // Agreement would mean little if the programs were refused, or failed early.
        Assert.InRange(runs.Count, Seeds * 95 / 100, Seeds);
        Assert.InRange(runs.Count(run => run.Status == 0), Seeds * 2 / 3, Seeds);
        Assert.InRange(runs.Count(run => run.IsStatic), Seeds / 6, Seeds / 2);
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_planted_fault_is_caught_by_running_programs(Type fault, FindingKind[] expected) =>
        Assert.Contains(FirstFinding(new Oracle(CampaignConsole.Capture) { Fault = (PlantedFault)Activator.CreateInstance(fault)! }).Finding.Kind, expected);

    [Theory]
    [InlineData(typeof(UnverifiedKeptState), "visit", FindingKind.Audit)]
    [InlineData(typeof(UnverifiedConfinement), "borrowed handover", FindingKind.OptimisedDiffers)]
    public void A_hole_in_inference_is_caught_by_running_programs(Type fault, string construct, FindingKind expected)
    {
        // Only to save time, the programs that cannot show the hole are skipped.
        IEnumerable<RandomProgram> programs = Programs
            .Where(program => program.Root.Descendants.Any(node => node.Construct == construct));
        Oracle oracle = new(CampaignConsole.Capture) { Fault = (PlantedFault)Activator.CreateInstance(fault)! };
        Assert.Contains(programs, program => LargeStack.Run(() => oracle.Examine(program, out _))?.Kind == expected);
    }

    [Fact]
    public void A_failed_check_in_a_program_said_to_be_static_is_a_finding()
    {
        RandomProgram program = new(0, new Profile(default, Dynamism.None, Features.None, Debug: false), Node.Group(new Node("Dyn d = 1;"), new Node("string s = d;")));
        Assert.Equal(FindingKind.StaticProgramFailsCheck, new Oracle(CampaignConsole.Capture).Examine(program, out _)?.Kind);
    }

    [Fact]
    public void Shrinking_keeps_the_finding_and_little_else()
    {
        Oracle oracle = new(CampaignConsole.Capture) { Fault = new WrongMerge() };
        (RandomProgram program, Finding finding) = FirstFinding(oracle);
        (RandomProgram small, _) = LargeStack.Run(() => Shrinker.Shrink(program, finding, oracle));
        Assert.Equal(finding.Kind, oracle.Examine(small, out _)?.Kind);
        Assert.InRange(small.List().Lines.Count, 1, program.List().Lines.Count / 3);
    }

    [Fact]
    public void Every_kind_of_statement_is_accepted_and_runs()
    {
        Coverage coverage = new();
        Programs.Take(Seeds / 4).ToList().ForEach(coverage.Add);
        Assert.All(ProgramGenerator.Constructs, name => Assert.True(coverage.Constructs[name].Run > 0, name));
    }

    [Fact]
    public void A_seed_always_gives_the_same_program() =>
        Assert.Equal(ProgramGenerator.Generate(7).List().Text, ProgramGenerator.Generate(7).List().Text);

    private static (RandomProgram Program, Finding Finding) FirstFinding(Oracle oracle) => LargeStack.Run(() =>
        Programs.Select(program => (program, Finding: oracle.Examine(program, out _)!)).First(result => result.Finding is not null));
}
