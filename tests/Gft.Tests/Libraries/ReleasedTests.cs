using System.Text;
using Gft.Compiler.Libraries;
using Gft.Runtime.Linking;
using Gft.Tests.Harness;

namespace Gft.Tests.Libraries;

/// <summary>What gftc 0.1.0 built, in every mixture with what this one builds. Released/README.md says how the files were made.</summary>
public sealed class ReleasedTests : IDisposable
{
    private readonly Solution _solution = new();

    public static TheoryData<string> Rebuilds => ["", "Depot", "Route", "Depot Route"];

    public void Dispose() => _solution.Dispose();

    [Theory]
    [MemberData(nameof(Rebuilds))]
    public void The_released_clients_run(string rebuilt)
    {
        Arrange(rebuilt);
        Assert.Equal(Solution.Expected(TextOf("Client.gft")), _solution.Start(BytesOf("Client.dll")));
        Assert.Equal(Solution.Expected(TextOf("CSharpClient.cs.txt")), _solution.Start(BytesOf("CSharpClient.dll")));
    }

    [Theory]
    [MemberData(nameof(Rebuilds))]
    public void New_clients_compile_and_run(string rebuilt)
    {
        Arrange(rebuilt);
        _solution.Run(TextOf("Client.gft"), "Depot", "Route");
        _solution.RunCSharp(TextOf("CSharpClient.cs.txt"), "Depot", "Route");
    }

    [Fact]
    public void A_new_client_of_the_released_libraries_runs_once_they_are_rebuilt()
    {
        Arrange("");
        byte[] client = Engines.Compile(TextOf("Client.gft"), _solution.Against("Depot", "Route")).Emit("Client").Assembly;
        Arrange("Depot Route");
        Assert.Equal(Solution.Expected(TextOf("Client.gft")), _solution.Start(client));
    }

    [Theory]
    [InlineData("")]
    [InlineData("Depot")]
    public void Later_standard_methods_work_on_a_librarys_objects(string rebuilt)
    {
        Supply("Depot", rebuilt);
        _solution.Run("""
            using Depot;
            using Gft.IO;

            string path = System.IO.Path.GetTempFileName();
            var sheet = manifest(path, "é");
            if (sheet.openReadAs("windows-1252")) { print(sheet.garbled() + " " + firstLine(sheet)); } // prints: false Ã©
            System.IO.File.Delete(path);
            """, "Depot");
    }

    [Fact]
    public void A_method_that_the_release_misjudged_has_the_sound_facts_for_new_clients()
    {
        Supply("Misjudged", rebuilt: "");
        const string Start = """using Misjudged; var note = new Written("a"); note.report(same => { same <- Blank(); });""";
        Assert.StartsWith("GFT1101", Assert.Single(_solution.Errors($"{Start} print(note.read());", "Misjudged")), StringComparison.Ordinal);
        _solution.Run($"{Start} print(note); // prints: Blank", "Misjudged");
    }

    [Theory]
    [InlineData("")]
    [InlineData("Omitted")]
    public void Methods_that_the_release_left_out_do_not_break_its_links(string rebuilt)
    {
        Supply("Omitted", rebuilt);

        Assert.Equal(Solution.Expected(TextOf("OmittedClient.gft")), _solution.Start(BytesOf("OmittedClient.dll")));
        _solution.Run(TextOf("OmittedClient.gft"), "Omitted");
    }

    [Fact]
    public void A_method_that_the_release_left_out_can_be_called_once_its_library_is_rebuilt()
    {
        const string Client = "print(wrap().take().size); // prints: 3";
        Supply("Omitted", rebuilt: "");
        Assert.StartsWith("GFT1102", Assert.Single(_solution.Errors(Client, "Omitted")), StringComparison.Ordinal);

        Supply("Omitted", rebuilt: "Omitted");
        _solution.Run(Client, "Omitted");
    }

    [Theory]
    [InlineData("", "GFT1101")]
    [InlineData("Depot", null)]
    public void A_released_librarys_file_may_stay_open_when_closing_it_throws(string rebuilt, string? error)
    {
        const string Client = "void finish(Gft.IO.Writing >> Gft.IO.ClosedFile f) { try { f.close(); } catch { f.create(); throw; } }";
        Supply("Depot", rebuilt);

        IEnumerable<string> codes = _solution.Errors(Client, _solution.Against("Depot") with { Strict = true }).Select(line => line[..7]);
        Assert.Equal(error, codes.FirstOrDefault(code => code.StartsWith("GFT1", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_released_client_is_stopped_if_a_fact_that_it_assumed_is_lost()
    {
        Arrange("Route");
        string spoiling = TextOf("Depot.gft").Replace("int weigh() {", "int weigh() { this <- Packed(label, 0);", StringComparison.Ordinal);
        _solution.Library("Depot", spoiling);
        Assert.Contains("GFT2011: `Parcel` in the library `Depot` has changed", _solution.Start(BytesOf("Client.dll")).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_client_relies_only_on_the_facts_that_its_library_lists()
    {
        const string Client = "var note = new Written(); note.look(); print(note.read());";
        _solution.Library("Lib", "abstract class Note { void look() { } } class Written : Note { int read() [Written] { return 1; } }");
        Assert.Empty(_solution.Errors(Client, "Lib"));

        // As a compiler that infers less would have written it.
        LibraryMetadata metadata = LibraryFile.Open(_solution.PathOf("Lib"))!.Metadata;
        LinkTable links = LinkTable.Parse(metadata.Links);
        Relink("Lib", metadata, links with { Provides = [links.Provides[0]] });

        Assert.StartsWith("GFT1101", Assert.Single(_solution.Errors(Client, "Lib")), StringComparison.Ordinal);
        _solution.Run("var note = new Written(); print(note.read()); // prints: 1", "Lib");
    }

    [Fact]
    public void A_client_runs_when_its_library_gains_a_fact()
    {
        _solution.Library("Lib", "class Note { void touch() { this <- Note(); } }");
        byte[] client = Engines.Compile("new Note().touch(); print(1);", _solution.Against("Lib")).Emit("Client").Assembly;
        _solution.Library("Lib", "class Note { void touch() { } }");
        Assert.Equal(new Outcome(0, "1\n", ""), _solution.Start(client));
    }

    [Fact]
    public void A_library_for_an_earlier_runtime_compiles_and_runs()
    {
        _solution.Library("Lib", "int one() { return 1; }");
        LibraryMetadata metadata = LibraryFile.Open(_solution.PathOf("Lib"))!.Metadata;
        Relink("Lib", metadata with { Runtime = "0.0" }, LinkTable.Parse(metadata.Links) with { Runtime = "0.0" });
        _solution.Run("print(one()); // prints: 1", "Lib");
    }

    [Theory]
    [InlineData("0.2", "0.1", true)]
    [InlineData("0.10", "0.9", true)]
    [InlineData("1.0", "0.1", true)]
    [InlineData("0.1", "0.2", false)]
    [InlineData("0.1", "", false)]
    public void A_runtime_stands_in_for_earlier_ones_only(string runtime, string compiledFor, bool expected) =>
        Assert.Equal(expected, LinkTable.StandsIn(runtime, compiledFor));

    private static string PathOf(string name) => Repository.PathOf($"tests/Gft.Tests/Libraries/Released/{name}");

    private static string TextOf(string name) => File.ReadAllText(PathOf(name));

    private static byte[] BytesOf(string name) => File.ReadAllBytes(PathOf(name));

    private void Arrange(string rebuilt)
    {
        Supply("Depot", rebuilt);
        Supply("Route", rebuilt, "Depot");
    }

    private void Supply(string name, string rebuilt, params string[] references)
    {
        if (rebuilt.Split(' ').Contains(name))
        {
            _solution.Library(name, TextOf($"{name}.gft"), references);
        }
        else
        {
            File.WriteAllBytes(_solution.PathOf(name), BytesOf($"{name}.dll"));
        }
    }

    private void Relink(string name, LibraryMetadata metadata, LinkTable links)
    {
        _solution.ReplaceResource(name, LinkTable.ResourceName, Encoding.UTF8.GetBytes(links.ToString()));
        _solution.ReplaceResource(name, LibraryMetadata.ResourceName, MetadataFormat.Write(metadata with { Links = links.ToString() })!);
    }
}
