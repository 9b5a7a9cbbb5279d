using System.Runtime.Loader;
using System.Text.RegularExpressions;
using Gft.Compiler;
using Gft.Compiler.Gftil;
using Gft.Tests.Harness;

namespace Gft.Tests.Emit;

/// <summary>The GFTIL and the IL of each construct of the language.</summary>
public sealed class ConstructTests
{
    private const string Folder = "tests/Gft.Tests/Emit/Constructs";

    // Every program has these; the snapshot of a whole assembly shows them once.
    private static readonly Regex Scaffolding = new(@"^  \.method [^\n(]* (\.ctor|get_StateName|NameOf|ParentOf|<ClassName>|<Main>)\(.*\n(  [ L].*\n)*", RegexOptions.Multiline);

    public static TheoryData<string> Constructs => [.. Repository.Files(Folder, "*.gft").Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory]
    [MemberData(nameof(Constructs))]
    public Task Translation(string construct)
    {
        Compilation compilation = Compile(construct);
        string gftil = GftilPrinter.Print(Engines.Checked(compilation));
        AssemblyLoadContext context = new(null, isCollectible: true);
        Engines.Load(compilation.Emit("program"), context);
        context.Unload();
        return Verify($"{gftil}\n---- IL ----\n\n{Scaffolding.Replace(compilation.PrintIl(), "")}").UseFileName(construct);
    }

    [Fact]
    public Task A_whole_assembly_without_the_optimiser() =>
        Verify(Compile("state_change", new CompilationOptions { Optimize = false }).PrintIl()).UseFileName("unoptimised");

    private static Compilation Compile(string construct, CompilationOptions? options = null) =>
        Engines.Compile(File.ReadAllText(Repository.PathOf($"{Folder}/{construct}.gft")), options);
}
