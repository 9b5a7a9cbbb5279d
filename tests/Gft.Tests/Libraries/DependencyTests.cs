using Gft.Compiler.Types;
using Gft.Tests.Cli;
using Gft.Tests.Harness;

namespace Gft.Tests.Libraries;

/// <summary>Several libraries at once, and libraries that are rebuilt under their clients.</summary>
public sealed class DependencyTests : IDisposable
{
    private const string Lamp = """
        const int Watts = 40;
        abstract class Lamp { int hours = 0; }
        class Off : Lamp { void on() [Off >> On] { this <- On(); } }
        class On : Lamp { int glow() { return shine(); } private int shine() { return 1; } }
        int apply(once () -> int f) { return f(); }
        T same<T>(T value) { return value; }
        """;

    private const string LampClient = "var lamp = new Off(); lamp.on(); print(lamp.glow() + apply(once () => Watts) + same(lamp.hours));";

    private readonly Solution _solution = new();

    public void Dispose() => _solution.Dispose();

    [Fact]
    public void A_library_brings_along_the_libraries_that_it_uses()
    {
        _solution.Library("Base", "namespace Base; using Gft.Collections; class Token { int n; } List<int> numbers() { return new List<int>(); } fixed class Animal { string say() { return \"...\"; } }");
        _solution.Library("Middle", "using Base; using Gft.Collections; Token mint() { return new Token(7); } void fill(List<int> all) { all.add(1); } fixed class Dog : Animal { string say() { return \"woof\"; } }", "Base");
        _solution.Run("""
            using Base;
            var all = numbers();
            fill(all);
            Animal pet = new Dog();
            print(mint().n + all.count() + pet.say()); // prints: 8woof
            """, "Middle");
        _solution.RunCSharp("""
            var all = Base.Functions.Numbers();
            Functions.Fill(all);
            Print(Functions.Mint().N + all.Count() + new Dog().Say()); // prints: 8woof
            """, "Base", "Middle");

        File.Delete(_solution.PathOf("Base"));
        Assert.Equal(["GFT0005: cannot use `Middle.dll` as a reference: it needs the GFT library `Base`; add that with `-r`, or put Base.dll beside it"], _solution.Errors("print(1);", "Middle"));
    }

    [Fact]
    public void Unrelated_libraries_share_function_and_array_types_but_not_instantiations()
    {
        const string Source = """
            using Gft.Collections;
            fixed class Log { private List<string> lines = new List<string>(); int write(string line) { lines.add(line); return lines.count(); } }
            (int) -> int step() { return (int x) => x + 1; }
            int run((int) -> int f, string?[] words) { return f(words.Length); }
            string?[] words() { string?[] all = ["a", null]; return all; }
            int last(once () -> int f) { return f(); }
            List<int> make() { return new List<int>(); }
            int size(List<int> all) { return all.count(); }
            """;
        _solution.Library("A", $"namespace A; {Source}");
        _solution.Library("B", $"namespace B; {Source}");
        _solution.Run("""
            print(B.run(A.step(), A.words()) + new A.Log().write("x") + new B.Log().write("y")); // prints: 5
            print(A.last(once () => 1) + B.last(once () => 2) + B.size(B.make()) + A.size(new Gft.Collections.List<int>())); // prints: 3
            """, "A", "B");
        Assert.Contains("help: these are two assemblies' own copies of one type", Engines.Render(Engines.Compile("print(B.size(A.make()));", _solution.Against("A", "B"))), StringComparison.Ordinal);
    }

    [Fact]
    public void A_program_hides_a_librarys_names_but_not_from_the_library()
    {
        _solution.Library("A", "int one() { return 1; } int two() { return one() + one(); }");
        _solution.Library("B", "int two() { return 3; }");
        _solution.Run("int one() { return 10; } print(one() + two()); // prints: 12", "A");
        Assert.Equal(["GFT1013: the libraries `A` and `B` both declare `two`"], _solution.Errors("print(two());", "A", "B"));
    }

    [Fact]
    public void Standard_protocols_and_relationships_can_be_in_public_signatures()
    {
        _solution.Library("School", """
            using Gft.IO;
            fixed class Course { string title; }
            abstract class Student { } class Enrolled : Student { } class Graduate : Student { }
            relationship Attends (Enrolled, Course) { int mark = 1 + 1; }
            set<Course> courses(pure Enrolled student) { return student.Attends; }
            ClosedFile register() { return file("register.txt"); }
            """);
        _solution.Run("""
            using Gft.IO;
            var alice = new Enrolled();
            print(Attends.add(alice, new Course("logic")).mark);    // prints: 2
            foreach (Course c in courses(alice)) { print(c.title); } // prints: logic
            ClosedFile list = register();
            print(list.path);                                       // prints: register.txt
            """, "School");
        Assert.StartsWith("GFT1018", Assert.Single(_solution.Errors("relationship Skips extends Attends (Enrolled, Course) { }", "School")), StringComparison.Ordinal);
        Assert.StartsWith("GFT1018", Assert.Single(_solution.Errors("relationship Attends (Course, Course) { }", "School")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_collection_that_a_library_made_is_cloned_with_its_items()
    {
        _solution.Library("Lib", "using Gft.Collections; NonEmptyStack<int> pile() { var all = new EmptyStack<int>(); all.push(1); return all; }");
        _solution.Run("var all = pile(); var copy = clone(all); print(copy.pop() + all.pop()); // prints: 2", "Lib");
    }

    [Fact]
    public void A_subclass_that_the_library_never_saw_fails_its_match_when_it_runs()
    {
        _solution.Library("Lib", "abstract fixed class Pet { } fixed class Cat : Pet { } int legs(Pet pet) { match (pet) { Cat => return 4; } }");
        _solution.Run("fixed class Hen : Pet { } try { legs(new Hen()); } catch (Gft.Runtime.TypestateException e) { print(e.Code); } // prints: GFT2001", "Lib");
    }

    [Fact]
    public void A_library_cannot_move_an_object_between_its_own_hierarchies() => Assert.Equal(
        ["GFT1018: A cannot become B: no object enters or leaves `B`, which is in a library"],
        _solution.Errors("class A { } class B { } void f() { var a = new A(); a <- B(); }", _solution.Against() with { IsLibrary = true }));

    [Fact]
    public void A_program_has_the_rules_of_its_libraries()
    {
        _solution.Library("Lib", "class A { } int one() { return 1; }", _solution.Against() with { Rules = Rules.Ft });
        Assert.Empty(_solution.Errors("print(one());", _solution.Against("Lib") with { Rules = Rules.Ft }));
        Assert.Equal(
            ["GFT0005: cannot use `Lib.dll` as a reference: it was compiled with `--rules ft`, and a program must have the rules of its libraries"], _solution.Errors("print(one());", "Lib"));
    }

    [Theory]
    [InlineData("return 1;", "return 2;", "42")]
    [InlineData("return f();", "var g = once () => 1; return f() + g() + new Gft.Collections.List<int>().count();", "42")]
    [InlineData("const int Watts", "class Added { } int added(int x) { return x; } private int helper() { return 0; } const int Watts", "41")]
    [InlineData("return shine(); } private int shine()", "return gleam(); } private int gleam()", "41")]
    public void A_rebuilt_library_with_the_same_signatures_needs_no_new_client(string before, string after, string output) =>
        Assert.Equal(new Outcome(0, $"{output}\n", ""), RunAfterChange(before, after));

    [Theory]
    [InlineData("class On :", "class Broken : Lamp { } class On :", "Lamp")]
    [InlineData("int hours = 0;", "private int bulbs = 1; int hours = 0;", "Lamp")]
    [InlineData("int hours = 0;", "int hours = 1;", "Lamp")]
    [InlineData("[Off >> On]", "[Off >> Lamp]", "Lamp")]
    [InlineData("return shine();", "this <- Off(); return 1;", "Lamp")]
    [InlineData("int apply(", "long apply(", "apply")]
    [InlineData("= 40", "= 60", "Watts")]
    [InlineData("return value;", "print(value); return value;", "same")]
    public void Any_other_change_stops_the_client_before_it_starts(string before, string after, string changed) => Assert.Equal(
        new Outcome(3, "", $"program.dll: runtime error GFT2011: `{changed}` in the library `Lib` has changed since `program` was compiled\n   help: compile `program` again\n"),
        RunAfterChange(before, after));

    [Fact]
    public void A_missing_library_stops_the_client_before_it_starts()
    {
        byte[] client = LampProgram();
        File.Delete(_solution.PathOf("Lib"));
        Assert.Equal("program.dll: runtime error GFT2011: the library `Lib` is missing or damaged", _solution.Start(client).FirstErrorLine);
    }

    [Fact]
    public void A_change_under_a_library_is_found_by_the_compiler_and_by_every_kind_of_client()
    {
        const string Message = "`Lamp` in the library `Lib` has changed since `Middle` was compiled";
        _solution.Library("Lib", Lamp);
        _solution.Library("Middle", "namespace Middle; int light() { var lamp = new Off(); lamp.on(); return lamp.glow(); }", "Lib");
        byte[] csharp = Solution.Build(_solution.CSharp("Print(Middle.Functions.Light());", "Middle"));
        _solution.Library("Lib", Lamp.Replace("class On :", "class Broken : Lamp { } class On :", StringComparison.Ordinal));

        Assert.Equal([$"GFT0005: cannot use `Middle.dll` as a reference: {Message}; compile `Middle` again"], _solution.Errors("print(1);", "Middle"));
        Assert.Equal(Message, Assert.Throws<TypeInitializationException>(() => _solution.Start(csharp)).InnerException!.Message);
    }

    [Fact]
    public void The_command_line_compiles_a_library_and_runs_a_client()
    {
        using Workspace folder = new Workspace().With("lamp.gft", Lamp).With("main.gft", LampClient);
        Assert.Equal((0, "", ""), folder.Gftc("compile", "--library", "~/lamp.gft", "-o", "~/lib/Lamps.dll"));
        Assert.Equal(["lamp.gft", "lib/Gft.Runtime.dll", "lib/Lamps.dll", "lib/Lamps.pdb", "lib/Lamps.xml", "main.gft"], folder.Files);
        Assert.Equal((0, "41\n", ""), folder.Gftc("run", "--interpret", "~/main.gft", "-r", "~/lib/Lamps.dll"));
        Assert.Equal(new Outcome(0, "41\n", ""), ConsoleCapture.Run(() => folder.Gftc("run", "~/main.gft", "-r", "~/lib/Lamps.dll").Status));
        Assert.StartsWith("~/main.gft(1,1): error GFT1015: a library cannot have top-level statements", folder.Gftc("compile", "--library", "~/main.gft", "-o", "~/Main.dll").Error.Replace('\\', '/'), StringComparison.Ordinal);
    }

    [Fact]
    public void The_manuals_examples_run_against_its_library()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/libraries.md")).ReplaceLineEndings("\n");
        string Block(string language) => page.Split($"```{language}\n")[1].Split("```")[0];
        _solution.Library("Doors", Block("gft"));
        _solution.RunCSharp(Block("csharp").Replace("Console.WriteLine", "Print", StringComparison.Ordinal), "Doors");
        _solution.Run($"using Doors;\n{Block("gft continued")}", "Doors");
    }

    private byte[] LampProgram()
    {
        _solution.Library("Lib", Lamp);
        return Engines.Compile(LampClient, _solution.Against("Lib")).Emit("program").Assembly;
    }

    private Outcome RunAfterChange(string before, string after)
    {
        byte[] client = LampProgram();
        Assert.Contains(before, Lamp, StringComparison.Ordinal);
        _solution.Library("Lib", Lamp.Replace(before, after, StringComparison.Ordinal));
        return _solution.Start(client);
    }
}
