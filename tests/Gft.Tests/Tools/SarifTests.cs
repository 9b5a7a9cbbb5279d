using System.Text.Json.Nodes;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Gft.Tests.Cli;
using Gft.Tools.Explanations;
using Gft.Tools.Reports;

namespace Gft.Tests.Tools;

/// <summary>What GitHub needs of a log, beyond SARIF's schema.</summary>
public sealed class SarifTests
{
    [Theory]
    [InlineData("print(1);", "GFT0005", "-r", "~/a.gft")]
    [InlineData("print(1);", "GFT0005", "--framework", "net99.0")]
    [InlineData("", "GFT0002")]
    public void A_result_about_the_whole_program_is_at_the_start_of_its_first_file(string source, string code, params string[] options)
    {
        using Workspace workspace = new Workspace().With("a.gft", source);
        (int status, string output, string error) = workspace.Gftc(["check", "~/a.gft", "--format", "sarif", .. options]);
        JsonNode result = Assert.Single(Run(output)["results"]!.AsArray())!;

        Assert.Equal((1, "", code), (status, error, (string)result["ruleId"]!));
        Assert.Equal(workspace["a.gft"], new Uri((string)Place(result)["artifactLocation"]!["uri"]!).LocalPath);
        Assert.Equal(1, (int)Place(result)["region"]!["startLine"]!);
    }

    [Theory]
    [InlineData("./src//a b.gft", "src/a%20b.gft")]
    [InlineData("src/../a#1.gft", "a%231.gft")]
    public void A_relative_path_is_a_plain_relative_URI(string path, string uri)
    {
        JsonNode result = Results([At(path)], path)[0]!;

        Assert.Equal(uri, (string)Place(result)["artifactLocation"]!["uri"]!);
    }

    [Fact]
    public void A_file_above_the_current_folder_is_named_in_full() =>
        Assert.Equal(Path.GetFullPath("../a.gft"), new Uri((string)Place(Results([At("../a.gft")], "../a.gft")[0]!)["artifactLocation"]!["uri"]!).LocalPath);

    [Fact]
    public void The_message_links_to_own_places_and_spells_out_those_in_a_library()
    {
        Diagnostic inLibrary = At("lib.gft").WithLabel(At("a.gft").Span, "`a[0]` is here").WithLabel(At("lib.gft").Span, "declared");
        JsonNode result = Results([inLibrary], "a.gft")[0]!;

        Assert.Equal("lib.gft(1,1): wrong\n[`a\\[0\\]` is here](1)\nlib.gft(1,1): declared", (string)result["message"]!["text"]!);
        Assert.Equal("a.gft", (string)Place(result)["artifactLocation"]!["uri"]!);
        Assert.Equal(1, (int)Assert.Single(result["relatedLocations"]!.AsArray())!["id"]!);
    }

    [Fact]
    public void Past_the_most_results_errors_are_kept_and_the_rest_are_counted()
    {
        Diagnostic warning = At("a.gft") with { Severity = Severity.Warning };
        JsonNode run = Run(SarifReport.Write([.. Enumerable.Repeat(warning, 25_001), At("a.gft")], [], ["a.gft"]));

        Assert.Equal((25_000, "error"), (run["results"]!.AsArray().Count, (string)run["results"]![0]!["level"]!));
        Assert.StartsWith("2 more", (string)run["invocations"]![0]!["toolExecutionNotifications"]![0]!["message"]!["text"]!, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_rule_has_a_description_that_fits() => Assert.All(Explanation.All, explanation => Assert.InRange(explanation.Cause.Length, 1, 1000));

    private static Diagnostic At(string path) => new(Code.TypeMismatch, new Span(new SourceText(path, "x"), 0, 1), "wrong");

    private static JsonNode Run(string log) => JsonNode.Parse(log)!["runs"]![0]!;

    private static JsonNode Results(Diagnostic[] diagnostics, string file) => Run(SarifReport.Write(diagnostics, [], [file]))["results"]!;

    private static JsonNode Place(JsonNode result) => Assert.Single(result["locations"]!.AsArray())!["physicalLocation"]!;
}
