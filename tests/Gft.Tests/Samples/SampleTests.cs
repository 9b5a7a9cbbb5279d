using Gft.Compiler.Gftil;
using Gft.Tests.Harness;

namespace Gft.Tests.Samples;

public sealed class SampleTests
{
    public static TheoryData<string> FullyTyped =>
    [
        "samples/connection-pool.gft",
        "samples/order-workflow.gft",
        "samples/search-tree.gft",
        "samples/tokenizer.gft",
    ];

    [Theory]
    [MemberData(nameof(FullyTyped))]
    public void Application_needs_no_assert_and_no_Dyn(string path)
    {
        string[] lines = File.ReadAllLines(Repository.PathOf(path));
        GftilProgram program = Engines.Checked(Engines.Compile(string.Join('\n', lines)));

        Assert.True(lines.Length >= 100);
        Assert.DoesNotContain(lines, line => line.Contains("assert", StringComparison.Ordinal) || line.Contains("Dyn", StringComparison.Ordinal));
        Assert.DoesNotContain(
            program.Functions.SelectMany(function => function.Instructions),
            step => step.Span.Source.Path == "test.gft" && step is DynamicAssert or DynamicOperation or DynamicUpdate or Cast);
    }

    [Fact]
    public void Word_count_reads_real_files_and_names_the_missing_one()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("word count ");
        try
        {
            (string poem, string missing) = (Path.Combine(folder.FullName, "poem.txt"), Path.Combine(folder.FullName, "missing.txt"));
            File.WriteAllText(poem, "één twee\r\ntwee\r\n");
            MarkedProgram sample = MarkedProgram.Load("samples/word-count.gft");

            Outcome outcome = Engines.RunEverywhere(sample.Sources, sample.Options, [poem, missing]);

            Assert.StartsWith($"{poem}: 2 lines, 3 words, 2 different\n     2 twee\n     1 één\n{missing}: ", outcome.Output, StringComparison.Ordinal);
            Assert.Equal(0, outcome.Status);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
