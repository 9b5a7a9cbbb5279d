using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using System.Runtime.Versioning;
using Gft.Compiler;
using Gft.Compiler.Text;
using Gft.Tests.Cli;
using Gft.Tests.Harness;
using Mono.Cecil;

namespace Gft.Tests.Emit;

/// <summary>What an assembly says about itself.</summary>
public sealed class IdentityTests : IDisposable
{
    private readonly Workspace _workspace = new Workspace().With("a.gft", "print(1 / args.Length);");

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("", "1.0.0.0", "1.0.0")]
    [InlineData("--assembly-version 2.1", "2.1.0.0", "2.1")]
    [InlineData("--assembly-version 0.3.1-beta.2+abc", "0.3.1.0", "0.3.1-beta.2+abc")]
    [InlineData("--assembly-version 1.2.3.4 --attribute AssemblyInformationalVersion(\"x\")", "1.2.3.4", "x")]
    public void The_three_versions_come_from_one(string options, string numbers, string informational)
    {
        Assembly assembly = Compiled(options.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal(numbers, assembly.GetName().Version!.ToString());
        Assert.Equal(numbers, assembly.GetCustomAttribute<AssemblyFileVersionAttribute>()!.Version);
        Assert.Equal(informational, assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion);
        Assert.Equal(".NETCoreApp,Version=v10.0", assembly.GetCustomAttribute<TargetFrameworkAttribute>()!.FrameworkName);
    }

    [Fact]
    public void Only_an_unoptimised_assembly_holds_back_the_JIT()
    {
        DebuggableAttribute optimized = Compiled().GetCustomAttribute<DebuggableAttribute>()!;

        Assert.Equal(DebuggableAttribute.DebuggingModes.IgnoreSymbolStoreSequencePoints, optimized.DebuggingFlags);
        Assert.True(Compiled("--no-optimize").GetCustomAttribute<DebuggableAttribute>()!.IsJITOptimizerDisabled);
    }

    [Fact]
    public void An_attribute_holds_any_text()
    {
        Assembly assembly = Compiled("--attribute", """AssemblyCompany("a \"b\"\n(é)")""", "--attribute", """System.Reflection.AssemblyMetadataAttribute("k", "v")""");

        Assert.Equal("a \"b\"\n(é)", assembly.GetCustomAttribute<AssemblyCompanyAttribute>()!.Company);
        Assert.Equal("v", assembly.GetCustomAttribute<AssemblyMetadataAttribute>()!.Value);
    }

    [Theory]
    [InlineData("--assembly-version 1.x", "`1.x` is not a version")]
    [InlineData("--assembly-version 1.65535", "is not a version")]
    [InlineData("--assembly-version 1.2.3.4.5", "is not a version")]
    [InlineData("--attribute InternalsVisibleTo(\"x\")", "cannot write the attribute")]
    [InlineData("--attribute AssemblyCompany(1)", "cannot write the attribute")]
    [InlineData("--attribute AssemblyCompany(\"a\",\"b\")", "cannot write the attribute")]
    [InlineData("--attribute AssemblyTitle(\"a\") --attribute AssemblyTitle(\"b\")", "given twice")]
    [InlineData("--path-map a", "not a path map")]
    [InlineData("--embed ~/other.txt", "not one of the program's files")]
    public void A_wrong_option_writes_nothing(string options, string message)
    {
        (int status, _, string error) = _workspace.With("other.txt", "").Gftc(["compile", "~/a.gft", "-o", "~/a.dll", .. options.Split(' ')]);

        Assert.Equal(2, status);
        Assert.Contains(message, error, StringComparison.Ordinal);
        Assert.Equal(["a.gft", "other.txt"], _workspace.Files);
    }

    [Fact]
    public void A_reference_carries_the_librarys_version()
    {
        _workspace.With("lib.gft", "int one() { return 1; }").With("a.gft", "print(one());");
        Assert.Equal(0, _workspace.Gftc("compile", "--library", "~/lib.gft", "-o", "~/lib.dll", "--assembly-version", "0.2.5").Status);
        Assembly client = Compiled("-r", "~/lib.dll", "--assembly-version", "7");

        Assert.Equal(new Version(0, 2, 5, 0), Assert.Single(client.GetReferencedAssemblies(), name => name.Name == "lib").Version);
    }

    [Theory]
    [InlineData("/src=/_", "/src/a/b.gft", "/_/a/b.gft")]
    [InlineData("/src=/_", "/src2/b.gft", null)]
    [InlineData("/src=/x,/src/a/=y,", "/src/a/b.gft", "y/b.gft")]
    [InlineData("/a,,b==c=/_/", "/a,b=c/d.gft", "/_/d.gft")]
    [InlineData(@"C:\src=/_", @"C:\src\a\b.gft", "/_/a/b.gft")]
    public void A_path_map_replaces_the_longest_folder(string map, string path, string? expected) => Assert.Equal(expected, PathMap.Parse(map)!.Apply(path));

    [Theory]
    [InlineData("print(1 / args.Length);")]
    [InlineData("int half(int n) { return 2 / n; }", "--library")]
    public void With_a_path_map_two_folders_give_the_same_bytes(string source, params string[] options)
    {
        using Workspace other = new();
        foreach (Workspace workspace in new[] { _workspace, other })
        {
            Assert.Equal((0, "", ""), workspace.With("a.gft", source).Gftc(["compile", "~/a.gft", "-o", "~/a.dll", "--path-map", "~=/_", .. options]));
        }

        Assert.All(["a.dll", "a.pdb"], file => Assert.Equal(File.ReadAllBytes(other[file]), File.ReadAllBytes(_workspace[file])));
    }

    [Fact]
    public void A_path_map_changes_run_time_messages_but_not_compile_errors()
    {
        Assert.StartsWith("/_/a.gft(1,7): runtime error", _workspace.Gftc("run", "~/a.gft", "--interpret", "--path-map", "~=/_").Error, StringComparison.Ordinal);
        Assert.StartsWith("~/a.gft(1,7): error", _workspace.With("a.gft", "print(x);").Gftc("run", "~/a.gft", "--path-map", "~=/_").Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Dyn d = new Box(1); print(d.size); d.grow(2);", "")]
    [InlineData("Dyn d = new Box(1); d.grow(2); System.Console.WriteLine(new System.Version(1, 2));", "")]
    [InlineData("Dyn d = [1]; print(d.Length + d[0]);", "")]
    [InlineData("Dyn d = \"a\"; print(d.ToUpper()); d = new Box(1); d.grow(1);", "<call>ToUpper")]
    [InlineData("Dyn d = new System.Version(1, 2); print(d.Major);", "<read>Major")]
    [InlineData("Dyn d = new System.Version(1, 2); print(d < d);", "<operator>Less")]
    [InlineData("Dyn d = System.AppContext.GetData(\"a\"); print(d[0]);", "<read>[]")]
    [InlineData("Dyn d = [new System.Version(1, 2)]; print(d[0].Major);", "<read>Major <read>[]")]
    [InlineData("class Own { System.Version v; } Dyn d = new Own(new System.Version()); print(d.v);", "<read>v")]
    [InlineData("class Own { System.Version v() { return new System.Version(); } } Dyn d = new Own(); d.v().Clone();", "<call>Clone <call>v")]
    public void The_trimmer_is_warned_only_where_Dyn_may_reflect(string source, string marked)
    {
        Compilation compilation = Engines.Compile("class Box { int size; void grow(int by) { size += by; } }\n" + source);
        using ModuleDefinition module = ModuleDefinition.ReadModule(new MemoryStream(compilation.Emit("app").Assembly));
        IEnumerable<string> names = module.Types.SelectMany(type => type.Methods)
            .Where(method => method.CustomAttributes.Any(attribute => attribute.AttributeType.Name == "RequiresUnreferencedCodeAttribute"))
            .Select(method => method.Name);

        Assert.Equal(marked, string.Join(' ', names.Order(StringComparer.Ordinal)));
    }

    private Assembly Compiled(params string[] options)
    {
        Assert.Equal((0, "", ""), _workspace.Gftc(["compile", "~/a.gft", "-o", "~/a.dll", .. options]));
        return new AssemblyLoadContext(null, isCollectible: true).LoadFromStream(new MemoryStream(File.ReadAllBytes(_workspace["a.dll"])));
    }
}
