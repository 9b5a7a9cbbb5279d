using Gft.Campaigns.Builds;
using Gft.Campaigns.RandomPrograms;
using Gft.Campaigns.RandomPrograms.Generation;
using Gft.Campaigns.RandomPrograms.Strict;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Tests.RandomPrograms;

/// <summary>The other build is a copy of this one, with or without a change to its IL.</summary>
public sealed class BuildComparisonTests : IDisposable
{
    private const int Seeds = 20;

    private readonly string _folder = Directory.CreateTempSubdirectory("gft other build ").FullName;

    public BuildComparisonTests()
    {
        foreach (string name in new[] { "Gft.Compiler.dll", "Gft.Runtime.dll" })
        {
            File.Copy(Path.Join(AppContext.BaseDirectory, name), Path.Join(_folder, name));
        }
    }

    [Fact]
    public void A_build_does_not_differ_from_its_copy() => Assert.Empty(Findings().Take(1));

    [Fact]
    public void A_runtime_that_prints_something_else_is_found()
    {
        ChangeText("Gft.Runtime.dll", typeof(Gft.Runtime.Text), "null", "nil");
        Finding finding = Findings().First();
        Assert.Equal(FindingKind.OtherBuildRunsOtherwise, finding.Kind);
        Assert.Contains("nil", finding.Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void A_compiler_that_gives_other_codes_is_found()
    {
        ChangeText("Gft.Compiler.dll", typeof(Diagnostic), "GFT", "OLD");
        Finding finding = Findings().First();
        Assert.Equal(FindingKind.OtherBuildReportsOtherwise, finding.Kind);
        Assert.Contains("only the other gives OLD", finding.Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void An_earlier_release_decides_which_statements_are_compared()
    {
        ReleaseComparer judge = new(new OtherBuild(_folder), CampaignConsole.Capture);
        foreach (RandomProgram program in Enumerable.Range(0, Seeds / 2).Select(StrictGenerator.GenerateLoose))
        {
            Accepted? accepted = null;
            Assert.Null(LargeStack.Run(() => judge.Examine(program, out accepted)));
            Assert.NotNull(accepted);
        }
    }

    [Fact]
    public void What_an_earlier_release_accepts_must_be_accepted_and_run_alike()
    {
        ChangeText("Gft.Runtime.dll", typeof(Gft.Runtime.Text), "null", "nil");
        ReleaseComparer judge = new(new OtherBuild(_folder), CampaignConsole.Capture);
        Profile profile = new(default, Dynamism.None, Features.None, Debug: false);
        RandomProgram printing = new(0, profile, Node.Group(new Node("string? a = null; print(a);")));
        Assert.Equal(FindingKind.OtherBuildRunsOtherwise, judge.Examine(printing, out _)?.Kind);

        // The other build is not told of `--strict`, so only this one refuses the call.
        Node call = new("class A { } var a = new A(); try { print(a); } catch (System.Exception) { a.missing(); }");
        RandomProgram refused = new(0, profile, Node.Group(call)) { Options = new() { Strict = true } };
        judge = new ReleaseComparer(new OtherBuild(_folder), CampaignConsole.Capture);
        Assert.Equal(FindingKind.OtherBuildReportsOtherwise, judge.Examine(refused, out _)?.Kind);
    }

    [Fact]
    public void A_known_difference_is_counted_and_hides_no_other()
    {
        ChangeText("Gft.Runtime.dll", typeof(Gft.Runtime.Text), "null", "nil");
        KnownDifferences judge = new(new BuildComparer(new OtherBuild(_folder), CampaignConsole.Capture), ["first kind"]);
        Node first = new("string? a = null; print(a);") { Construct = "first kind" };
        Node second = new("string? b = null; print(b);") { Construct = "second kind" };
        Profile profile = new(default, Dynamism.None, Features.None, Debug: false);

        Assert.Null(judge.Examine(new RandomProgram(0, profile, Node.Group(first)), out Accepted? accepted));
        Assert.Equal("differ-by-first-kind", judge.Describe(accepted!));
        Assert.NotNull(judge.Examine(new RandomProgram(0, profile, Node.Group(first, second)), out _));
    }

    [Fact]
    public void A_build_is_named_by_its_folder_or_a_file_in_it()
    {
        Assert.Equal(_folder, OtherBuild.FolderOf(_folder));
        Assert.Equal(_folder, OtherBuild.FolderOf(Path.Join(_folder, "Gft.Runtime.dll")));
        Assert.Null(OtherBuild.FolderOf(Path.Join(_folder, "missing")));
    }

    public void Dispose()
    {
        try
        {
            Directory.Delete(_folder, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Windows keeps a loaded assembly open.
        }
    }

    private IEnumerable<Finding> Findings()
    {
        BuildComparer comparer = new(new OtherBuild(_folder), CampaignConsole.Capture);
        return Enumerable.Range(0, Seeds)
            .Select(seed => LargeStack.Run(() => comparer.Examine(ProgramGenerator.Generate(seed), out _)))
            .OfType<Finding>();
    }

    private void ChangeText(string file, Type type, string old, string text)
    {
        string path = Path.Join(_folder, file);
        using DefaultAssemblyResolver resolver = new();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        ReaderParameters parameters = new() { InMemory = true, AssemblyResolver = resolver };
        using ModuleDefinition module = ModuleDefinition.ReadModule(path, parameters);
        IEnumerable<Instruction> steps = module.GetType(type.FullName).Methods.SelectMany(method => method.Body.Instructions);
        foreach (Instruction step in steps.Where(step => old.Equals(step.Operand)))
        {
            step.Operand = text;
        }

        module.Write(path);
    }
}
