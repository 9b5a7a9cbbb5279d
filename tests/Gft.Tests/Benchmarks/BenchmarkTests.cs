using Gft.Benchmarks;
using Gft.Benchmarks.Twins;
using Gft.Compiler.Gftil;
using Gft.Tests.Harness;

namespace Gft.Tests.Benchmarks;

/// <summary>Nothing is timed here. A benchmark is only worth its figure if both sides compute the same, in the form that it claims.</summary>
public sealed class BenchmarkTests
{
    public static TheoryData<string> Protocols => [.. Workloads.Protocols.Select(protocol => protocol.Name)];

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Protocol_gives_one_result_in_every_form(string name)
    {
        (GftProgram program, Protocol twins) = (GftProgram.Named(name), Workloads.Protocols.Single(protocol => protocol.Name == name));
        GftProgram untyped = new Annotations(program).AllDyn;

        Assert.All(new[] { program, program.Tracked, untyped }, form => Assert.Equal(program.Expected, Result(form)));
        Assert.All(new[] { twins.Flag, twins.Pattern, twins.Dynamic }, twin => Assert.Equal(program.Expected, twin()));
        Assert.DoesNotContain("TrackedObject", Engines.Compile(program.Source).PrintIl(), StringComparison.Ordinal);
        Assert.Contains("TrackedObject", Engines.Compile(program.Tracked.Source).PrintIl(), StringComparison.Ordinal);
        Assert.All(
            Engines.Checked(Engines.Compile(untyped.Source)).Functions.SelectMany(function => function.Instructions).OfType<Call>(),
            call => Assert.Equal(Compiler.Types.GftType.Dyn, call.Method.Signature.Result));
    }

    [Fact]
    public void Ordinary_programs_agree_with_their_twins() => Assert.All(Workloads.Ordinary, pair =>
    {
        GftProgram program = GftProgram.Named(pair.Name);
        Assert.Equal((program.Expected, program.Expected), (Result(program), pair.Twin()));
    });

    [Fact]
    public void Every_mix_compiles_and_differs_from_the_others() => Assert.All(Workloads.Mixed, name =>
    {
        Annotations annotations = new(GftProgram.Named(name));
        HashSet<string> mixes = [.. Enumerable.Range(0, 1 << annotations.Parts).Select(typed => annotations.Typed(typed).Source)];
        Assert.Equal(16, mixes.Count);
        Assert.All(mixes, mix => Engines.Checked(Engines.Compile(mix)));
    });

    [Fact]
    public void Links_agree_with_their_twin() => Assert.Equal(DictionaryLinks.Run(30, 12), Result(GftProgram.Named("links"), "30", "12"));

    [Fact]
    public void Generated_sources_are_as_long_as_they_claim() =>
        Assert.All(new[] { GeneratedSources.Classes(1000), GeneratedSources.OneMethod(1000), GeneratedSources.OneHierarchy(1000) }, source =>
        {
            Assert.InRange(source.Count(character => character == '\n'), 1000, 1060);
            Assert.Equal(0, Engines.Execute(Engines.Compile(source)).Status);
        });

    private static long Result(GftProgram program, params string[] args) =>
        long.Parse(Engines.Execute(Engines.Compile(program.Source), args).Output, System.Globalization.CultureInfo.InvariantCulture);
}
