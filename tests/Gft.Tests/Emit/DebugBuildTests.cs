using Gft.Compiler;
using Gft.Tests.Harness;

namespace Gft.Tests.Emit;

/// <summary>The notes of <c>--debug</c> use variables after their last use in the program, which the optimiser must respect.</summary>
public sealed class DebugBuildTests
{
    public static TheoryData<string> Programs => [.. Repository.Files("tests/Programs/emit", "*.gft")];

    [Theory]
    [MemberData(nameof(Programs))]
    public void Notes_change_no_result_and_every_engine_gives_the_same_ones(string path)
    {
        MarkedProgram program = MarkedProgram.Load(path);

        Outcome plain = Engines.Execute(Compilation.Create(program.Sources, program.Options));
        Outcome noted = Engines.RunEverywhere(program.Sources, program.Options with { Debug = true }, audit: false);

        Assert.Equal((plain.Output, plain.FirstErrorLine), (noted.Output, noted.FirstErrorLine));
    }
}
