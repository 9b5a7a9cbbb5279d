using System.IO.Compression;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

namespace Gft.Packaging.Tests;

[Collection(nameof(Installation))]
public sealed class ToolTests(Installation installed)
{
    private string Sample => File.ReadAllText(installed.Clone["samples/logger.gft"]);

    private string SampleOutput => string.Concat(Regex.Matches(Sample, "// prints: (.*)").Select(match => match.Groups[1].Value.TrimEnd() + "\n"));

    [Fact]
    public void One_command_runs_a_sample_in_a_fresh_clone()
    {
        Assert.NotEmpty(SampleOutput);
        Assert.Equal(SampleOutput, installed.FirstRun.Succeeds());
    }

    [Fact]
    public void One_command_makes_the_four_packages()
    {
        string[] names = ["Gft.Runtime", "Gft.Sdk", "Gft.Templates", "gftc"];

        Assert.Equal(names.Select(name => $"{name}.{Installation.Version}.nupkg"), Directory.GetFiles(installed.Packages).Select(Path.GetFileName).Order(StringComparer.Ordinal));
        Assert.DoesNotContain(": warning", installed.PackLog, StringComparison.Ordinal);
    }

    [Fact]
    public void The_installed_tool_compiles_and_runs_a_sample()
    {
        Folder folder = installed.Home.Child("with the tool").With("logger.gft", Sample);

        Assert.Equal("", folder.Run(installed.Gftc, "compile", "logger.gft").Succeeds());
        Assert.Equal(SampleOutput, folder.Dotnet("logger.dll").Succeeds());
        Assert.Equal(SampleOutput, folder.Run(installed.Gftc, "run", "logger.gft").Succeeds());
        Assert.Equal(SampleOutput, folder.Run(installed.Gftc, "run", "logger.gft", "--interpret").Succeeds());
        Assert.Contains("OpenLogger", folder.Run(installed.Gftc, "diagram", "logger.gft", "--format", "svg").Succeeds(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_installed_tool_runs_the_samples_that_use_a_file_and_a_socket()
    {
        Folder folder = installed.Home.Child("real resources").WithCopiesFrom(installed.Clone["samples"]).With("a poem.txt", "one two\ntwo\n");

        Assert.Equal(
            "a poem.txt: 2 lines, 3 words, 2 different\n     2 two\n     1 one\n",
            folder.Run(installed.Gftc, "run", "word-count.gft", "--", "a poem.txt").Succeeds());
        Assert.StartsWith("echo: hello\necho: world\n", folder.Run(installed.Gftc, "run", "echo.gft").Succeeds(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("gftc")]
    [InlineData("Gft.Sdk")]
    public void The_compiler_is_precompiled_and_the_runtime_stays_portable(string package)
    {
        Assert.All(["gftc", "Gft.Compiler", "Mono.Cecil", "Antlr4.Runtime.Standard", "System.CommandLine"], name => Assert.True(IsPrecompiled(installed.Packages, package, name)));
        Assert.False(IsPrecompiled(installed.Packages, package, "Gft.Runtime"));
    }

    [Fact]
    public void Without_crossgen_the_tool_is_packed_as_plain_IL()
    {
        Folder folder = installed.Home.Child("plain");
        string log = folder.Dotnet("pack", installed.Clone["src/Cli"], "--no-build", "-o", folder.Path, "-p:CrossgenVersion=0.0.1").Succeeds();

        Assert.Contains("packed as plain IL", log, StringComparison.Ordinal);
        Assert.False(IsPrecompiled(folder.Path, "gftc", "Gft.Compiler"));
    }

    private static bool IsPrecompiled(string folder, string package, string assembly)
    {
        using ZipArchive archive = ZipFile.OpenRead(Path.Join(folder, $"{package}.{Installation.Version}.nupkg"));
        using MemoryStream image = new();
        archive.Entries.Single(entry => entry.Name == $"{assembly}.dll").Open().CopyTo(image);
        image.Position = 0;
        return new PEHeaders(image).CorHeader!.ManagedNativeHeaderDirectory.Size > 0;
    }
}
