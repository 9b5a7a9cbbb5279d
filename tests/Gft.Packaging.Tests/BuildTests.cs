namespace Gft.Packaging.Tests;

[Collection(nameof(Installation))]
public sealed class BuildTests(Installation installed)
{
    [Fact]
    public void A_new_program_runs_publishes_and_cleans()
    {
        Folder app = installed.NewProgram;
        Assert.EndsWith("Hello, World!\n", installed.NewProgramRun.Succeeds(), StringComparison.Ordinal);
        Assert.Empty(File.ReadAllLines(app["obj/gft.references"]));

        app.Dotnet("publish", "-o", "../published").Succeeds();
        Assert.Equal("Hello, World!\n", app.Run(app["../published/hello world"]).Succeeds());

        app.Dotnet("clean").Succeeds();
        Assert.Empty(Directory.GetFiles(app["bin/Debug"], "*", SearchOption.AllDirectories));
        Assert.Empty(Directory.GetFiles(app["obj/Debug"], "hello world.dll", SearchOption.AllDirectories));
        Assert.Empty(Directory.GetFiles(app["obj/Debug"], "*.pdb", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_project_is_compiled_again_only_when_something_has_changed()
    {
        Folder app = installed.Home.Child("step by step").With("app.gftproj", Installation.Project())
            .With("main.gft", "Dyn number = 1;\nprint(number);").With("unused.gft", "int two() { return 2; }");
        string assembly = app["obj/Debug/net10.0/app.dll"];
        bool Compiles(params string[] options)
        {
            DateTime before = File.GetLastWriteTimeUtc(assembly);
            app.Dotnet(["build", .. options]).Succeeds();
            return File.GetLastWriteTimeUtc(assembly) != before;
        }

        Assert.True(Compiles());

        File.Delete(app["obj/gft.references"]);
        Assert.False(Compiles());
        Assert.True(File.Exists(app["obj/gft.references"]));

        File.Delete(app["unused.gft"]);
        Assert.True(Compiles("--no-restore"));

        app.Replacing("main.gft", "1", "3");
        Assert.Equal("3\n", app.Dotnet("run", "--no-restore").Succeeds());

        Assert.Contains("main.gft(1,1): error GFT", app.Dotnet("build", "--no-restore", "-p:GftRules=ft").Fails(), StringComparison.Ordinal);
    }

    [Fact]
    public void GftDebug_names_who_holds_a_permission()
    {
        Folder app = installed.Home.Child("debugged").With("app.gftproj", Installation.Project()).With("main.gft", """
            abstract class Door { }
            class Closed : Door { void open() [Closed >> Open] { this <- Open(); } }
            class Open : Door { }
            var keeper = new Closed();
            Dyn other = keeper;
            other.open();
            keeper.open();
            """);

        Assert.DoesNotContain("`keeper`", app.Dotnet("run").Fails(), StringComparison.Ordinal);
        Assert.Contains("`keeper`", app.Dotnet("run", "--no-restore", "-p:GftDebug=true").Fails(), StringComparison.Ordinal);
    }

    [Fact]
    public void File_names_stay_text()
    {
        string[] names = ["a b", "it's", "100%", "%41", "a;b", "$(Name)", "$HOME", "@list", "@(Compile)", "#1", "-r", "é", .. OperatingSystem.IsWindows() ? [] : (string[])["\"q\""]];
        Folder app = installed.Home.Child("odd 'names' $1 & #2").With("app.gftproj", Installation.Project());
        foreach ((int index, string name) in names.Index())
        {
            app.With($"{name}/{name}.gft", $"int f{index}() {{ return 1; }}");
        }

        app.With("main.gft", $"print({string.Join(" + ", names.Select((_, index) => $"f{index}()"))});");

        Assert.Equal($"{names.Length}\n", app.Dotnet("run").Succeeds());
    }
}
