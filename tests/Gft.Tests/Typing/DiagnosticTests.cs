using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Tests.Harness;

namespace Gft.Tests.Typing;

/// <summary>Every test program with a compile error or a warning has a snapshot of its messages, so that each has been read.</summary>
public sealed class DiagnosticTests
{
    private static readonly string[] Folders = ["core", "everyday", "library", "members", "messages", "proof", "relationships", "scale", "smuggling", "values"];

    public static TheoryData<string> FolderNames => [.. Folders];

    [Theory]
    [MemberData(nameof(FolderNames))]
    public Task Messages(string folder) =>
        Verify(string.Join('\n', Compilations(folder).Select(Engines.Render).Where(text => text.Length > 0)).Replace($"tests/Programs/{folder}/", "", StringComparison.Ordinal))
            .UseFileName($"DiagnosticTests.{folder}");

    [Fact]
    public void Every_code_of_the_typer_is_in_a_snapshot()
    {
        // These belong to .NET interop and to libraries, which have snapshots of their own.
        Code[] elsewhere = [Code.UnsupportedDotNet, Code.ImportedHierarchy];
        IEnumerable<Code> wanted = Enum.GetValues<Code>().Where(code => (int)code / 1000 is 1 or 3).Except(elsewhere);

        Assert.Empty(wanted.Except(Folders.SelectMany(Compilations).SelectMany(compilation => compilation.Diagnostics).Select(item => item.Code)));
    }

    [Fact]
    public void Only_one_file_may_have_statements()
    {
        Compilation compilation = Compilation.Create([new("a.gft", "print(1);"), new("b.gft", "\nprint(2);")], new CompilationOptions());

        Assert.StartsWith("b.gft(2,1): error GFT1015: only one file can have top-level statements", Engines.Render(compilation), StringComparison.Ordinal);
    }

    [Fact]
    public void Warnings_can_be_errors()
    {
        const string Source = "transient class Open { } new Open();";

        Assert.False(Engines.Compile(Source).HasErrors);
        Assert.True(Engines.Compile(Source, new CompilationOptions { WarningsAsErrors = true }).HasErrors);
    }

    [Fact]
    public void What_strict_refuses_is_otherwise_a_warning_with_the_same_message()
    {
        const string Source = "var response = new System.Net.HttpWebResponse();";

        Diagnostic warning = Assert.Single(Engines.Compile(Source).Diagnostics);
        Diagnostic error = Assert.Single(Engines.Compile(Source, new CompilationOptions { Strict = true }).Diagnostics);

        Assert.Equal(("GFT3003", Severity.Warning), (warning.Id, warning.Severity));
        Assert.Equal(("GFT1014", Severity.Error), (error.Id, error.Severity));
        Assert.Equal((error.Span.Position, error.Message), (warning.Span.Position, warning.Message));
    }

    [Theory]
    [InlineData(false, Severity.Warning)]
    [InlineData(true, Severity.Error)]
    public void A_loss_inside_an_owner_is_promoted_only_under_strict(bool isStrict, Severity severity)
    {
        const string Source = "transient class Open { } Open[] all = [new Open()];";

        Diagnostic loss = Assert.Single(Engines.Compile(Source, new CompilationOptions { WarningsAsErrors = true, Strict = isStrict }).Diagnostics);

        Assert.Equal(("GFT3002", severity), (loss.Id, loss.Severity));
    }

    [Fact]
    public void A_warning_that_is_newer_than_the_first_release_is_promoted_only_under_strict()
    {
        Compilation compilation = Engines.Compile("var response = new System.Net.HttpWebResponse();", new CompilationOptions { WarningsAsErrors = true });

        Assert.Equal(Severity.Warning, Assert.Single(compilation.Diagnostics).Severity);
    }

    private static IEnumerable<Compilation> Compilations(string folder) =>
        Repository.Files($"tests/Programs/{folder}", "*.gft")
            .Select(MarkedProgram.Load)
            .Where(program => program.Sources[0].Text is var text && (text.Contains("// error:", StringComparison.Ordinal) || text.Contains("// warning:", StringComparison.Ordinal)))
            .Select(program => Compilation.Create(program.Sources, program.Options));
}
