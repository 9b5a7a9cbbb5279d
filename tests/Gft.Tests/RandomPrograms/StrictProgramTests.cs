using Gft.Campaigns.RandomPrograms;
using Gft.Campaigns.RandomPrograms.Generation;
using Gft.Campaigns.RandomPrograms.Strict;
using Gft.Compiler;
using Gft.Compiler.Text;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Tests.RandomPrograms;

public sealed class StrictProgramTests
{
    private const int Seeds = 100;
    private const int SeedsForMistakes = 500;

    private static IEnumerable<RandomProgram> Programs => Enumerable.Range(0, Seeds).Select(StrictGenerator.Generate);

    [Fact]
    public void Strict_programs_keep_the_promises_of_strict()
    {
        StrictOracle oracle = new(CampaignConsole.Capture);
        List<string> traits = [];
        foreach (RandomProgram program in Programs)
        {
            Accepted? accepted = null;
            if (LargeStack.Run(() => oracle.Examine(program, out accepted)) is { } finding)
            {
                (RandomProgram small, finding) = LargeStack.Run(() => Shrinker.Shrink(accepted?.Program ?? program, finding, oracle));
                Assert.Fail($"seed {program.Seed}: {finding}\n{small.List().Text}");
            }

            traits.AddRange(accepted is null ? [] : oracle.Describe(accepted).Split(' '));
        }

        // No finding would mean little if the compiler refused the statements that matter.
        Assert.InRange(traits.Count(trait => trait == "no-casts"), Seeds * 2 / 3, Seeds - 1);
        string[] wanted =
        [
            "catch", "finally", "when", "using", "written-outcome", "overridden-call", "partial-match",
            "call-that-several-states-have", "kept-result", "carried-field", "taken-field",
            "pattern-name-of-a-field", "failed-a-check", "twin-compared",
        ];
        Assert.All(wanted, trait => Assert.Contains(trait, traits));
    }

    [Theory]
    [InlineData(nameof(PlantedMistake.StepLeftOut), "call of .NET")]
    [InlineData(nameof(PlantedMistake.OverrideIgnored), "overridden call")]
    [InlineData(nameof(PlantedMistake.FieldMovedTwice), "field moved again")]
    [InlineData(nameof(PlantedMistake.SetNotDemoted), "change behind an alias")]
    public void A_planted_mistake_is_caught_by_running_programs(string mistake, string construct)
    {
        // Only to save time, the programs that cannot show the mistake are skipped.
        IEnumerable<RandomProgram> programs = Enumerable.Range(0, SeedsForMistakes).Select(StrictGenerator.Generate)
            .Where(program => program.Root.Descendants.Any(node => node.Construct == construct));
        StrictOracle oracle = new(CampaignConsole.Capture, new MistakenProof(Enum.Parse<PlantedMistake>(mistake)));
        IEnumerable<Finding?> findings = programs.Select(program => LargeStack.Run(() => oracle.Examine(program, out _)));
        Assert.Contains(findings, finding => finding is { Kind: not FindingKind.CompilerCrash });
    }

    [Fact]
    public void A_check_that_a_handler_swallows_is_a_finding() => Assert.Equal(
        FindingKind.StaticProgramFailsCheck,
        Examine("Dyn d = 1;", "try { string s = d; } catch (Exception) { }")?.Kind);

    [Fact]
    public void A_cast_that_the_generator_did_not_ask_for_is_a_finding() =>
        Assert.Equal(FindingKind.UnwrittenCast, Examine("Dyn d = 1;", "int n = d;")?.Kind);

    private static Finding? Examine(params string[] lines)
    {
        Profile profile = new(default, Dynamism.None, Features.None, Debug: false);
        Node root = Node.Group([.. lines.Prepend("using System;").Select(line => new Node(line))]);
        RandomProgram program = new(0, profile, root) { Options = new CompilationOptions { Strict = true } };
        return new StrictOracle(CampaignConsole.Capture).Examine(program, out _);
    }
}
