using System.Diagnostics;
using System.Text.Json.Nodes;
using Gft.Compiler;
using Gft.Compiler.Text;
using Gft.Tests.Cli;
using Gft.Tests.Harness;
using Gft.Tools.Casts;
using Gft.Tools.Reports;

namespace Gft.Tests.Tools;

public sealed class CheckTests
{
    private const string Door = "abstract class Door { } class Open : Door { void shut() [Open >> Shut] { this <- Shut(); } } transient class Shut : Door { }\n";

    [Theory]
    [InlineData("gradual")]
    [InlineData("university")]
    public Task Lists_the_checks_of(string program) => Verify(Examples.Output("check", Examples.Text(program), "--casts")).UseTextForParameters(program);

    [Theory]
    [InlineData("void close(Open >> Shut door) { door.shut(); }")]
    [InlineData("void look(borrowed pure Open door) { } void use(Open door) { look(door); }")]
    [InlineData("""
        class Room { Open door; }
        void keep(Open >> none door, borrowed shared(Door) Open other) { Open kept = door; print(kept); }
        var room = new Room(new Open());
        try { var other = new Open(); keep(room.door, other); } catch (System.Exception) { }
        room.door = new Open();
        """)]
    [InlineData("using Gft.Collections; var list = new List<int>(); list.add(1);")]
    [InlineData("bool same(a, b) { print(a); return a == b; }")]
    public void A_program_whose_types_prove_everything_has_none(string source) =>
        Assert.Equal("no run-time checks\n", Examples.Output("check", Door + source, "--casts"));

    [Theory]
    [InlineData("void f(a) { var b = a; while (b is Open) { b = b.next; } }", "a")]
    [InlineData("void f(a) { Dyn b = a; b.shut(); }", "b")]
    [InlineData("void f(a, b, bool c) { (c ? a : b).shut(); }", "a b")]
    [InlineData("void f(a) { var door = new Open(); a.take(door); door.shut(); }", "a")]
    [InlineData("void f(Dyn >> Open a) { }", "Dyn >> Open a")]
    [InlineData("var f = (Dyn a) => a + 1;", "Dyn a")]
    [InlineData("Dyn find() { return 1; } var a = find(); var g = () => () => a.size;", "find")]
    [InlineData("void f(a) { var g = () => a.size; }", "a")]
    public void A_value_is_traced_to_the_nearest_annotation(string source, string causes)
    {
        IReadOnlyList<RuntimeCheck> checks = CheckFinder.Find(Engines.Compile(Door + source).Program!, ["test.gft"]);
        Assert.Equal(causes, string.Join(' ', checks.SelectMany(check => check.Causes).Select(cause => cause.Span).Distinct().OrderBy(span => span.Start).Select(span => span.Text)));
    }

    [Fact]
    public void Every_failed_check_of_the_test_programs_was_listed()
    {
        int failures = 0;
        foreach (string path in Repository.Files("tests/Programs", "*.gft").Where(path => !path.Contains("/dotnet/", StringComparison.Ordinal)))
        {
            string[] lines = File.ReadAllLines(Repository.PathOf(path));
            if (Array.FindIndex(lines, line => line.Contains("// fails: GFT200", StringComparison.Ordinal) && line.TrimEnd()[^1] is >= '1' and <= '4') is >= 0 and var index)
            {
                MarkedProgram program = MarkedProgram.Load(path);
                IReadOnlyList<RuntimeCheck> checks = CheckFinder.Find(Compilation.Create(program.Sources, program.Options).Program!, [path]);
                Assert.True(checks.Any(check => check.Span.Position.Line == index + 1), $"{path}({index + 1}) fails, but is not listed");
                failures++;
            }
        }

        Assert.True(failures > 10, $"only {failures} programs fail a check");
    }

    [Fact]
    public void The_list_in_the_manual_is_real()
    {
        string[] blocks = File.ReadAllText(Repository.PathOf("docs/tools.md")).Split("```gft\n")[1].Split("```");
        string listed = Examples.Output("check", blocks[0], "--casts").Replace("a.gft", "counter.gft", StringComparison.Ordinal);
        Assert.Equal($"console\n$ gftc check --casts counter.gft\n{listed}", blocks[2]);
    }

    [Fact]
    public Task Json_has_labels_help_and_causes()
    {
        (Compilation compilation, IReadOnlyList<RuntimeCheck> checks) = Reported();
        return Verify(JsonReport.Write(compilation.Diagnostics, checks));
    }

    [Fact]
    public Task Sarif_has_rules_and_related_locations()
    {
        (Compilation compilation, IReadOnlyList<RuntimeCheck> checks) = Reported();
        JsonNode log = JsonNode.Parse(SarifReport.Write(compilation.Diagnostics, checks))!;
        JsonNode driver = log["runs"]![0]!["tool"]!["driver"]!;
        Assert.StartsWith("GFT3001: unfinished protocol", (string)driver["rules"]![0]!["help"]!["text"]!, StringComparison.Ordinal);
        return Verify(SarifReport.Write(compilation.Diagnostics, checks))
            .ScrubLinesWithReplace(line => line.Contains("\"GFT3001: unf", StringComparison.Ordinal) ? "(the explanation)" : line)
            .ScrubLinesContaining($"\"version\": \"{driver["version"]}\"");
    }

    [Theory]
    [InlineData("json", "class A : B { }", "\"code\": \"GFT1001\"")]
    [InlineData("json", "\0\0\0", "\"code\": \"GFT0001\"")]
    [InlineData("sarif", "class A {", "\"text\": \"missing `}}`")]
    [InlineData("sarif", "class A {", "gftc%20t%C3%A9st%20")]
    public void Errors_go_to_standard_output_as_one_document(string format, string source, string part)
    {
        using Workspace workspace = new Workspace().With("a.gft", source);
        (int status, string output, string error) = workspace.Gftc("check", "~/a.gft", "--casts", "--format", format);
        Assert.Equal((1, ""), (status, error));
        Assert.Null(JsonNode.Parse(output)!["checks"]);
        Assert.Contains(part, output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Compiling_needs_neither_the_tools_nor_their_layout_library()
    {
        using Workspace workspace = new Workspace().With("a.gft", "print(1);");
        foreach (string file in Directory.EnumerateFiles(AppContext.BaseDirectory).Select(Path.GetFileName).OfType<string>())
        {
            if (file is "gftc.dll" or "gftc.runtimeconfig.json" or "Gft.Compiler.dll" or "Gft.Runtime.dll" or "System.CommandLine.dll" or "Antlr4.Runtime.Standard.dll"
                || file.StartsWith("Mono.Cecil", StringComparison.Ordinal))
            {
                File.Copy(Path.Join(AppContext.BaseDirectory, file), workspace[file]);
            }
        }

        using Process gftc = Process.Start(new ProcessStartInfo("dotnet", ["gftc.dll", "compile", "a.gft", "-o", "out/a.dll"]) { WorkingDirectory = workspace.Folder, RedirectStandardError = true })!;
        Assert.Equal("", await gftc.StandardError.ReadToEndAsync());
        await gftc.WaitForExitAsync();
        Assert.Contains("out/a.dll", workspace.Files);
    }

    private static (Compilation, IReadOnlyList<RuntimeCheck>) Reported()
    {
        Compilation compilation = Compilation.Create([new SourceText("src/my door.gft", Door + "void use(size) {\n    var door = new Shut();\n    int n = size;\n}\n")], new CompilationOptions());
        return (compilation, CheckFinder.Find(compilation.Program!, ["src/my door.gft"]));
    }
}
