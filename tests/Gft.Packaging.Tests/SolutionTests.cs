namespace Gft.Packaging.Tests;

[Collection(nameof(Installation))]
public sealed class SolutionTests(Installation installed)
{
    private const string UsesDoors = """
        using Doors;

        Door door = Door.NewClosed();
        door.Open();
        System.Console.WriteLine(door.Enter("C#"));
        door.Close();
        try { door.Enter("too late"); }
        catch (Gft.Runtime.TypestateException wrong) { System.Console.WriteLine(wrong.Message); }
        door.Open();
        System.Console.WriteLine(door.Enter("again"));
        """;

    private const string UsesDotNet = """
        using System.Collections.Generic;
        using System.Text.Json;
        using System.Text.RegularExpressions;
        using Words;

        var counts = new Dictionary<string, int>();
        foreach (string entry in Regex.Split("one=1, two=2, ten=x", ", *")) {
            if (int.TryParse(entry.Split('=')[1], out int number)) { counts[Case.Shout(entry.Split('=')[0])] = number; }
        }
        print(JsonSerializer.Serialize(counts));
        """;

    private const string GftUsesDoors = """
        using Doors;

        var door = new Closed();
        door.open();
        print(door.enter("GFT"));
        """;

    [Fact]
    public void GFT_and_CSharp_projects_reference_each_other_in_a_solution()
    {
        Folder all = installed.Home.Child("mixed solution")
            .With("Words/Words.csproj", CSharpProject("Library"))
            .With("Words/Case.cs", "namespace Words; public static class Case { public static string Shout(string text) => text.ToUpperInvariant(); }")
            .With("Visitor/Visitor.csproj", CSharpProject("Exe", Reference("../Doors/Doors.gftproj")))
            .With("Visitor/Program.cs", UsesDoors)
            .With("Counter/Counter.gftproj", Installation.Project(Reference("../Words/Words.csproj")))
            .With("Counter/Program.gft", UsesDotNet)
            .With("Guest/Guest.gftproj", Installation.Project())
            .With("Guest/Program.gft", GftUsesDoors);
        all.Dotnet("new", "gft-library", "-o", "Doors").Succeeds();
        all.Dotnet("add", "Guest", "reference", "Doors").Succeeds();
        all.Dotnet("new", "sln", "--format", "sln").Succeeds();
        all.Dotnet("sln", "add", "Words", "Visitor", "Counter", "Guest", "Doors").Succeeds();

        Assert.Contains(" 0 Warning(s)", all.Dotnet("build").Succeeds(), StringComparison.Ordinal);
        Assert.Matches("^Hello, C#!\n.*(Open.*Closed|Closed.*Open).*\nHello, again!\n$", Run(all, "Visitor"));
        Assert.Contains("Greets whoever comes in.", File.ReadAllText(all["Visitor/bin/Debug/net10.0/Doors.xml"]), StringComparison.Ordinal);
        Assert.Equal("{\"ONE\":1,\"TWO\":2}\n", Run(all, "Counter"));
        Assert.Equal("Hello, GFT!\n", Run(all, "Guest"));

        // A change of signature reaches the project that uses the library, as a compile error.
        all.Replacing("Doors/Door.gft", "[Closed >> Open] { this <- Open(); }", "{ }");
        Assert.Contains("Program.gft(5,7): error GFT1101", all.Dotnet("build", "Guest", "--no-restore").Fails(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_packed_library_brings_the_runtime_and_its_documentation()
    {
        Folder all = installed.Home.Child("by package")
            .With("nuget.config", """
                <configuration>
                  <packageSources><add key="own" value="feed" /></packageSources>
                  <packageSourceMapping><packageSource key="own"><package pattern="Doors" /></packageSource></packageSourceMapping>
                </configuration>
                """)
            .With("Visitor/Visitor.csproj", CSharpProject("Exe", """<ItemGroup><PackageReference Include="Doors" Version="1.0.0" /></ItemGroup>"""))
            .With("Visitor/Program.cs", UsesDoors);
        string feed = all.Child("feed").Path;
        all.Dotnet("new", "gft-library", "-o", "Doors").Succeeds();
        all.Dotnet("pack", "Doors", "-o", feed).Succeeds();

        Assert.EndsWith("Hello, again!\n", all.Dotnet("run", "--project", "Visitor").Succeeds(), StringComparison.Ordinal);
        Assert.True(File.Exists(installed.Home["packages/doors/1.0.0/lib/net10.0/Doors.xml"]));
    }

    private static string Run(Folder solution, string project) => solution.Dotnet($"{project}/bin/Debug/net10.0/{project}.dll").Succeeds();

    private static string Reference(string project) => $"""<ItemGroup><ProjectReference Include="{project}" /></ItemGroup>""";

    private static string CSharpProject(string type, string items = "") => $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup><OutputType>{type}</OutputType><TargetFramework>net10.0</TargetFramework><Nullable>enable</Nullable></PropertyGroup>
          {items}
        </Project>
        """;
}
