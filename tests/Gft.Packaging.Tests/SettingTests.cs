using System.Diagnostics;
using System.Reflection;
using System.Reflection.PortableExecutable;
using System.Text;

namespace Gft.Packaging.Tests;

/// <summary>The settings and commands that a C# programmer expects of a project.</summary>
[Collection(nameof(Installation))]
public sealed class SettingTests(Installation installed)
{
    private const string Shared = """
        <Project>
          <PropertyGroup>
            <UseArtifactsOutput>true</UseArtifactsOutput>
            <ContinuousIntegrationBuild>true</ContinuousIntegrationBuild>
            <Version>0.3.1-beta</Version>
            <Company>"Doors"; and
        locks</Company>
          </PropertyGroup>
          <ItemGroup><SourceRoot Include="$(MSBuildThisFileDirectory)" /></ItemGroup>
        </Project>
        """;

    [Fact]
    public void Versions_paths_and_symbols_follow_the_shared_settings()
    {
        Folder all = installed.Home.Child("shared, settings").With("Directory.Build.props", Shared)
            .With("lib/lib.gftproj", Installation.Project("<PropertyGroup><OutputType>Library</OutputType><DebugType>embedded</DebugType></PropertyGroup>"))
            .With("lib/lib.gft", "int inverse(int n) { return 1 / n; }")
            .With("app/app.gftproj", Installation.Project("""<ItemGroup><ProjectReference Include="../lib/lib.gftproj" /></ItemGroup>"""))
            .With("app/main.gft", "print(inverse(0));");
        Assert.Contains(" 0 Warning(s)", all.Dotnet("build", "app").Succeeds(), StringComparison.Ordinal);
        Folder output = all.Child("artifacts/bin/app/debug");
        FileVersionInfo described = FileVersionInfo.GetVersionInfo(output["lib.dll"]);

        Assert.StartsWith("/_/lib/lib.gft(1,", output.Dotnet("app.dll").Fails(), StringComparison.Ordinal);
        Assert.Equal(["app.gftproj", "main.gft"], Directory.GetFileSystemEntries(all["app"]).Select(Path.GetFileName).Order(StringComparer.Ordinal));
        Assert.EndsWith("lib.dll", Assert.Single(File.ReadAllLines(all["artifacts/obj/app/gft.references"])), StringComparison.Ordinal);
        Assert.Equal(("0.3.1.0", "0.3.1-beta", "\"Doors\"; and\nlocks"), (described.FileVersion, described.ProductVersion, described.CompanyName));
        Assert.Equal(["app.pdb"], Directory.GetFiles(output.Path, "*.pdb").Select(Path.GetFileName));
        using (PEReader library = new(File.OpenRead(output["lib.dll"])))
        {
            Assert.Contains(library.ReadDebugDirectory(), entry => entry.Type == DebugDirectoryEntryType.EmbeddedPortablePdb);
        }

        // Clients that were compiled before libraries had versions ask for 1.0.0.0.
        Assert.Equal(("0.3.1.0", "1.0.0.0"), (VersionOf(output["app.dll"]), VersionOf(output["lib.dll"])));
        all.Dotnet("build", "lib", "--no-restore", "-p:GftStrict=true").Succeeds();
        Assert.Equal("0.3.1.0", VersionOf(all["artifacts/bin/lib/debug/lib.dll"]));
    }

    [Fact]
    public void What_only_GftStrict_refuses_stops_no_other_build()
    {
        const string Settings = "<PropertyGroup><TreatWarningsAsErrors>true</TreatWarningsAsErrors><SignAssembly>true</SignAssembly></PropertyGroup>";
        Folder app = installed.Home.Child("lenient").With("app.gftproj", Installation.Project(Settings))
            .With("main.gft", "void make() { print(new System.Net.HttpWebResponse()); }");
        string log = app.Dotnet("build").Succeeds();

        Assert.Matches(@"main\.gft\(1,\d+\): warning GFT3003", log);
        Assert.Contains("warning GFT3003: gftc does not support `SignAssembly`", log, StringComparison.Ordinal);
        Assert.Contains("error : gftc does not support `SignAssembly`", app.Dotnet("build", "--no-restore", "-p:GftStrict=true").Fails(), StringComparison.Ordinal);
        Assert.Matches(@"main\.gft\(1,\d+\): error GFT3003", app.Dotnet("build", "--no-restore", "-p:SignAssembly=false", "-p:WarningsAsErrors=GFT3003").Fails());
    }

    [Fact]
    public void A_trimmed_publish_warns_only_at_a_line_that_reflects()
    {
        const string Settings = """
            <PropertyGroup>
              <PublishTrimmed>true</PublishTrimmed>
              <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
              <DisableTransitiveFrameworkReferenceDownloads>true</DisableTransitiveFrameworkReferenceDownloads>
            </PropertyGroup>
            """;
        Folder app = installed.Home.Child("trimmed").With("app.gftproj", Installation.Project(Settings))
            .With("main.gft", "class Box { int size; }\nDyn box = new Box(2);\nprint(box.size + 1);\nDyn text = \"a\";\nif (args.Length > 0) { print(text.PadLeft(2)); }");
        string[] warnings = [.. app.Dotnet("publish", "-o", "out").Succeeds().Split('\n').Where(line => line.Contains("warning", StringComparison.Ordinal))];

        Assert.Matches(@"main\.gft\(5,\d+\): Trim analysis warning IL2026", Assert.Single(warnings));
        Assert.Equal("3\n", app.Run(app["out/app"]).Succeeds());
    }

    [Fact]
    public async Task Watch_restarts_a_running_program_after_an_edit()
    {
        Folder app = installed.Home.Child("watched app").With("app.gftproj", Installation.Project())
            .With("main.gft", "print(\"first \" + args[0]); System.Threading.Thread.Sleep(-1);");
        using Process watch = app.Start("dotnet", "watch", "run", "--", "two words");
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(5));
        StringBuilder log = new();
        Task drained = watch.StandardError.BaseStream.CopyToAsync(Stream.Null);
        async Task Until(string wanted)
        {
            while (await watch.StandardOutput.ReadLineAsync(patience.Token) is var line && line != wanted)
            {
                Assert.True(line is not null, $"`{wanted}` never came:\n{log}");
                log.AppendLine(line);
            }
        }

        try
        {
            await Until("first two words");
            app.Replacing("main.gft", "first", "second");
            await Until("second two words");
        }
        finally
        {
            watch.Kill(entireProcessTree: true);
            await drained;
        }
    }

    private static string? VersionOf(string path) => AssemblyName.GetAssemblyName(path).Version?.ToString();
}
