using Gft.Compiler.Gftil;
using Gft.Tests.Harness;

namespace Gft.Tests.Samples;

public sealed class SampleTests
{
    public static TheoryData<string> FullyTyped =>
    [
        "samples/connection-pool.gft",
        "samples/layers.gft",
        "samples/order-workflow.gft",
        "samples/search-tree.gft",
        "samples/tokenizer.gft",
    ];

    [Theory]
    [MemberData(nameof(FullyTyped))]
    public void Application_needs_no_assert_and_no_Dyn(string path)
    {
        string[] lines = File.ReadAllLines(Repository.PathOf(path));
        GftilProgram program = Engines.Checked(Engines.Compile(string.Join('\n', lines), MarkedProgram.Load(path).Options));

        Assert.True(lines.Length >= 100);
        Assert.DoesNotContain(lines, line => line.Contains("assert", StringComparison.Ordinal) || line.Contains("Dyn", StringComparison.Ordinal));
        Assert.DoesNotContain(
            program.Functions.SelectMany(function => function.Instructions),
            step => step.Span.Source.Path == "test.gft" && step is DynamicAssert or DynamicOperation or DynamicUpdate or Cast);
    }

    [Fact]
    public void Every_sample_is_strict() => Assert.All(
        Repository.Files("samples", "*.gft").Where(path => !path.Contains("transaction", StringComparison.Ordinal)),
        path => Assert.Contains("// flags: --strict", File.ReadAllLines(Repository.PathOf(path))));

    [Fact]
    public void The_layers_clean_up_after_an_exception_at_each_step()
    {
        MarkedProgram sample = MarkedProgram.Load("samples/layers.gft");
        string[] frames = ["begin", "debit", "credit", "commit", "bye"];

        Outcome outcome = Engines.RunEverywhere(sample.Sources, sample.Options, []);

        // The lines of the first half have one fault each, and those of the second a fault in the clean-up too.
        string[][] runs = [.. outcome.Output.Split('\n').Select(line => line.Split('|')).Where(parts => parts.Length == 3)];
        Assert.All(runs, run => Assert.Equal("ClosedSocket", run[1].Trim()));
        string Received(string fault) => runs.First(run => run[0].Contains(fault, StringComparison.Ordinal))[2].Trim();

        foreach ((int index, string frame) in frames.Index())
        {
            string[] farewell = frame switch { "begin" => ["bye"], "bye" => [], _ => ["rollback", "bye"] };
            Assert.Equal(string.Join(' ', [.. frames[..index], .. farewell]), Received($"before {frame}"));
            Assert.Equal(string.Join(' ', [.. frames[..index], "(half a frame)"]), Received($"inside {frame}"));
        }

        Assert.Equal("begin debit rollback bye", Received("between the entries"));
        Assert.Equal(string.Join(' ', frames), Received("no fault"));
        Assert.Equal(2 * ((2 * frames.Length) + 2), runs.Length);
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
