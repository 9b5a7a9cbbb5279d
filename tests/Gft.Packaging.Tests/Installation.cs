using System.Reflection;
using System.Xml.Linq;
using Gft.Tests.Harness;

namespace Gft.Packaging.Tests;

/// <summary>
/// Follows the README once: clones the repository, runs a sample, packs, and installs for a user with a new home folder.
/// That user restores only from local folders. GFT_PACK_IN_PLACE=1 packs the working tree instead of a clone of the last commit.
/// </summary>
public sealed class Installation : IDisposable
{
    public static readonly string Version = typeof(Installation).Assembly.GetName().Version!.ToString(3);

    private readonly string _root = Directory.CreateTempSubdirectory("gft pâck ").FullName;

    public Installation()
    {
        try
        {
            Clone = MakeClone();
            FirstRun = Clone.Dotnet("run", "--project", "src/Cli", "--", "run", "samples/logger.gft");
            PackLog = Clone.Dotnet("pack").Succeeds();
            Home = MakeHome();
            Home.Dotnet("nuget", "add", "source", Packages, "--name", "gft").Succeeds();
            Home.Dotnet("tool", "install", "--global", "gftc", "--source", Packages).Succeeds();
            Home.Dotnet("new", "install", Path.Join(Packages, $"Gft.Templates.{Version}.nupkg")).Succeeds();

            // The first project to need the SDK fetches it, and NuGet says so among the program's output.
            Home.Dotnet("new", "gft-console", "-o", "hello world").Succeeds();
            NewProgram = Home.Child("hello world");
            NewProgramRun = NewProgram.Dotnet("run");
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Folder Clone { get; }

    public Outcome FirstRun { get; }

    public string PackLog { get; }

    public Folder Home { get; }

    public Folder NewProgram { get; }

    public Outcome NewProgramRun { get; }

    public string Packages => Clone["artifacts/packages"];

    public string Gftc => Home[".dotnet/tools/gftc"];

    public static string Project(string content = "") => $"""<Project Sdk="Gft.Sdk/{Version}">{content}</Project>""";

    public void Dispose()
    {
        // Git's objects are read-only, which stops Windows from deleting them.
        foreach (string file in OperatingSystem.IsWindows() ? Directory.GetFiles(_root, "*", SearchOption.AllDirectories) : [])
        {
            File.SetAttributes(file, FileAttributes.Normal);
        }

        Directory.Delete(_root, recursive: true);
    }

    private Folder MakeClone()
    {
        // With one configuration and no analyzers, the compiler is built once, and quickly.
        Dictionary<string, string?> environment = new() { ["Configuration"] = "Release", ["RunAnalyzers"] = "false" };
        if (Environment.GetEnvironmentVariable("GFT_PACK_IN_PLACE") == "1")
        {
            return new Folder(Repository.Root, environment);
        }

        Folder root = new(_root, environment);
        root.Run("git", "clone", "--quiet", "--depth", "1", new Uri(Repository.Root).AbsoluteUri, "fresh clone").Succeeds();
        return root.Child("fresh clone");
    }

    private Folder MakeHome()
    {
        string home = Path.Join(_root, "home");
        string cache = typeof(Installation).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "PackageCache").Value!;

        // Other packages come from the real user's cache. Ours never do, since it may hold older ones of the same version.
        string config = $"""
            <configuration>
              <packageSources><clear />{new XElement("add", new XAttribute("key", "cache"), new XAttribute("value", cache))}</packageSources>
              <packageSourceMapping>
                <packageSource key="cache"><package pattern="*" /></packageSource>
                <packageSource key="gft"><package pattern="Gft.*" /><package pattern="gftc" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """;
        return new Folder(home, new Dictionary<string, string?>
        {
            ["HOME"] = home,
            ["DOTNET_CLI_HOME"] = home,
            ["APPDATA"] = Path.Join(home, ".nuget"),
            ["NUGET_PACKAGES"] = Path.Join(home, "packages"),
            ["DOTNET_ADD_GLOBAL_TOOLS_TO_PATH"] = "false",
            ["DOTNET_GENERATE_ASPNET_CERTIFICATE"] = "false",
            ["DOTNET_SKIP_WORKLOAD_INTEGRITY_CHECK"] = "true",
            ["DOTNET_ROOT"] = Path.GetFullPath(Path.Join(System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(), "../../..")),
            ["UseSharedCompilation"] = "false",
        }).With(".nuget/NuGet/NuGet.Config", config);
    }
}

[CollectionDefinition(nameof(Installation))]
public sealed class SharedInstallation : ICollectionFixture<Installation>;
