namespace Gft.Packaging.Tests;

[Collection(nameof(Installation))]
public sealed class DiagnosticTests(Installation installed)
{
    private const string Protocol = """
        abstract class Door { }
        class Closed : Door { void open() [Closed >> Open] { this <- Open(); } }
        transient class Open : Door { void enter(string who) { } void close() [Open >> Closed] { this <- Closed(); } }
        """;

    [Fact]
    public void An_error_is_one_MSBuild_error_with_its_labels_and_help()
    {
        Folder app = Project("wrong order", "var door = new Closed();\ndoor.open();\ndoor.close();\ndoor.enter(\"é {0} %41 $(X): error X1: no\");");
        string log = app.Dotnet("build").Fails();

        Assert.Contains($"{app["main.gft"]}(4,1): error GFT1101: `door` is Closed here", log, StringComparison.Ordinal);
        Assert.Contains("`door` became Closed here", log, StringComparison.Ordinal);
        Assert.Contains("door.enter(\"é {0} %41 $(X): error X1: no\");", log, StringComparison.Ordinal);
        Assert.Contains("help: `open()`", log, StringComparison.Ordinal);
        Assert.Contains(" 0 Warning(s)\n    1 Error(s)", log, StringComparison.Ordinal);
    }

    [Fact]
    public void A_warning_fails_the_build_only_when_asked_to_and_then_every_time()
    {
        Folder app = Project("left open", "var door = new Closed(); door.open(); // main.gft(1,1): error X1: no");
        string log = app.Dotnet("build").Succeeds();

        Assert.Matches(@"main\.gft\(1,\d+\): warning GFT3001: ", log);
        Assert.Contains("error X1: no", log, StringComparison.Ordinal);
        Assert.Contains(" 1 Warning(s)\n    0 Error(s)", log, StringComparison.Ordinal);

        Assert.Contains("error GFT3001", app.Dotnet("build", "--no-restore", "-p:WarningsAsErrors=GFT3001").Fails(), StringComparison.Ordinal);

        app.With("app.gftproj", Installation.Project("<PropertyGroup><TreatWarningsAsErrors>true</TreatWarningsAsErrors></PropertyGroup>"));
        Assert.Contains("error GFT3001", app.Dotnet("build", "--no-restore").Fails(), StringComparison.Ordinal);
        Assert.Contains("error GFT3001", app.Dotnet("build", "--no-restore").Fails(), StringComparison.Ordinal);
        Assert.DoesNotContain("GFT3001", app.Dotnet("build", "--no-restore", "-p:NoWarn=GFT3001").Succeeds(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_mistake_in_the_project_is_named()
    {
        Folder app = installed.Home.Child("mistaken").With("app.gftproj", Installation.Project());
        Assert.Contains("the project has no .gft file", app.Dotnet("build").Fails(), StringComparison.Ordinal);
        Assert.Contains("`GftRules` is `lax`", app.Dotnet("build", "--no-restore", "-p:GftRules=lax").Fails(), StringComparison.Ordinal);

        app.With("app.gftproj", Installation.Project("""<ItemGroup><Compile Include="gone.gft" /></ItemGroup>"""));
        Assert.Contains($"error GFT0004: cannot read `{app["gone.gft"]}`", app.Dotnet("build", "--no-restore").Fails(), StringComparison.Ordinal);
    }

    private Folder Project(string name, string main) => installed.Home.Child(name).With("app.gftproj", Installation.Project()).With("door.gft", Protocol).With("main.gft", main);
}
