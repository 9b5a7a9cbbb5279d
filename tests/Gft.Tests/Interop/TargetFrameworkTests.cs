using Gft.Compiler.Interop;
using Gft.Tests.Cli;
using Mono.Cecil;

namespace Gft.Tests.Interop;

/// <summary>A later .NET is made here from two of the installed reference assemblies, with a higher version and one more type.</summary>
public sealed class TargetFrameworkTests : IDisposable
{
    private const string Later = "net99.0";

    private readonly Workspace _workspace = new Workspace().With("a.gft", "print(1);");

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("packs/Microsoft.NETCore.App.Ref/10.0.3/ref/net10.0")]
    [InlineData("packages/microsoft.netcore.app.ref/10.0.3/ref/net10.0")]
    [InlineData("shared/Microsoft.NETCore.App/10.0.3")]
    [InlineData(null)]
    public void A_compiler_on_a_later_runtime_finds_the_targets_assemblies_or_none(string? installed)
    {
        string[] later = ["shared/Microsoft.NETCore.App/11.0.0", "packs/Microsoft.NETCore.App.Ref/11.0.0/ref/net11.0"];
        foreach (string folder in later.Append(installed).OfType<string>())
        {
            Directory.CreateDirectory(_workspace[folder]);
            _workspace.With($"{folder}/System.Runtime.dll", "");
        }

        FrameworkLocator locator = new(_workspace[later[0]], RunningRelease: 11) { Packages = _workspace["packages"] };

        Assert.Equal(installed is null ? null : Path.GetFullPath(_workspace[installed]), locator.Find(TargetFramework.Default));
        Assert.Equal(Path.GetFullPath(_workspace[later[1]]), locator.Find(TargetFramework.Parse("net11.0-windows")!));
    }

    [Fact]
    public void Output_for_a_later_release_has_its_types_and_names_no_other_release()
    {
        _workspace.With("a.gft", "System.Novelty? novelty = null; System.Console.WriteLine(novelty == null);");
        Assert.Contains("GFT1001", _workspace.Gftc("check", "~/a.gft").Error, StringComparison.Ordinal);
        Assert.Equal((0, "", ""), _workspace.Gftc(["compile", "~/a.gft", "-o", "~/a.dll", .. LaterFramework()]));
        using ModuleDefinition module = ModuleDefinition.ReadModule(_workspace["a.dll"]);
        CustomAttribute target = module.Assembly.CustomAttributes.Single(attribute => attribute.AttributeType.Name == "TargetFrameworkAttribute");

        Assert.Equal(["System.Runtime 99", "System.Console 99"], module.AssemblyReferences.Where(name => name.Name != "Gft.Runtime").Select(name => $"{name.Name} {name.Version.Major}"));
        Assert.Equal(".NETCoreApp,Version=v99.0", target.ConstructorArguments[0].Value);
        Assert.Contains("\"version\": \"99.0.0\"", File.ReadAllText(_workspace["a.runtimeconfig.json"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_reference_for_a_later_release_is_a_warning_and_under_strict_an_error()
    {
        Assert.Equal(0, _workspace.With("lib.gft", "int one() { return 1; }").Gftc(["compile", "--library", "~/lib.gft", "-o", "~/lib.dll", .. LaterFramework()]).Status);

        Assert.StartsWith("gftc: warning GFT3003: `~/lib.dll` needs .NET 99", _workspace.Gftc("check", "~/a.gft", "-r", "~/lib.dll").Error, StringComparison.Ordinal);
        Assert.StartsWith("gftc: error GFT0005: `~/lib.dll` needs .NET 99", _workspace.Gftc("check", "~/a.gft", "-r", "~/lib.dll", "--strict").Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("check --framework net9.0", 2, "cannot compile for `net9.0`")]
    [InlineData("check --framework netstandard2.0", 2, "cannot compile for `netstandard2.0`")]
    [InlineData("check --framework net.0", 2, "cannot compile for `net.0`")]
    [InlineData("run --framework net99.0", 2, "but not run the program")]
    [InlineData("check --framework net99.0", 1, "GFT0005: cannot compile for net99.0: neither its reference pack")]
    [InlineData("check --framework-directory ~", 1, "has no readable System.Runtime.dll")]
    [InlineData("check --framework-directory ~/later", 1, "are those of .NET 99")]
    public void A_framework_that_cannot_be_used_is_named(string line, int expected, string message)
    {
        LaterFramework();
        (int status, _, string error) = _workspace.Gftc([.. line.Split(' '), "~/a.gft"]);

        Assert.Equal(expected, status);
        Assert.Contains(message, error, StringComparison.Ordinal);
    }

    private string[] LaterFramework()
    {
        string folder = Directory.CreateDirectory(_workspace["later"]).FullName;
        foreach (string file in new[] { "System.Runtime.dll", "System.Console.dll" })
        {
            using ModuleDefinition module = ModuleDefinition.ReadModule(Path.Join(FrameworkLocator.OfProcess.Find(TargetFramework.Default), file));
            module.Assembly.Name.Version = new Version(99, 0, 0, 0);
            if (module.GetType("System.Object") is { } root)
            {
                module.Types.Add(new TypeDefinition("System", "Novelty", TypeAttributes.Public, root));
            }

            module.Write(Path.Join(folder, file));
        }

        return ["--framework", Later, "--framework-directory", folder];
    }
}
