using System.Runtime.Loader;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interpreter;
using Gft.Compiler.Text;
using Gft.Tests.Harness;
using static Gft.Tests.Robustness.Generated;

namespace Gft.Tests.Robustness;

/// <summary>Programs within the limits. Nothing is timed: each is large enough that a blow-up would never finish.</summary>
public sealed class LargeProgramTests
{
    private const string Loop = "for (int i# = 0; i# < 1; i#++) { ";
    private const string Linq = "using System.Linq; var one = Enumerable.Range(7, 1); ";

    private static readonly Dictionary<string, Func<(string Source, string Output)>> Valid = new()
    {
        ["nested loops"] = () => (Door + $"var d = new Shut(); {Nested(30, Loop + "d <- Shut(); ", "", "d <- Open(); }")} print(d);", "Open"),
        ["nested loops with a variable each"] = () => (Door + Nested(30, "var d# = new Shut(); " + Loop, "print(d0);", "d# <- Open(); }"), "Shut"),
        ["nested loops and lambdas"] = () => (Door + Nested(30, "var d# = new Shut(); " + Loop + "d# <- Open(); var f# = () => { ", "print(1);", "}; f#(); }"), "1"),
        ["a sum of int"] = () => ($"int a = args.Length + 1; print({Times(10_000, "a + ")}0);", "10000"),
        ["a sum of string"] = () => ($"string a = \"\" + args.Length; print(({Times(10_000, "a + ")}\"\").Length);", "10000"),
        ["a sum of Dyn"] = () => ($"Dyn a = 1; print({Times(10_000, "a + ")}0);", "10000"),
        ["a chain of &&"] = () => ($"int a = args.Length; print({Times(10_000, "a <= # && ")}true);", "true"),
        ["a chain of else if"] = () => (Door + $"var d = new Shut(); int a = args.Length + 1999; {Times(2000, "if (a == #) { d.open(); print(#); } else ")};", "1999"),
        ["a chain of members"] = () => ($"class Node {{ Dyn next; }} Dyn n = new Node(0); n.next = n; print(n{Times(10_000, ".next")});", "Node"),
        ["a chain of calls"] = () => ($"fixed class Node {{ Node me() {{ return this; }} }} print(new Node(){Times(9000, ".me()")});", "Node"),
        ["value locals"] = () => (Times(10_000, "int v# = args.Length + #;\n") + "print(v9999 - v1);", "9998"),
        ["object locals"] = () => (Door + Times(10_000, "var d# = new Shut();\n") + Times(10_000, "d#.open();\n") + "print(d0);", "Open"),
        ["shared locals in a try"] = () => (Door + $"try {{ {Times(10_000, "shared(Door) Shut d# = new Shut(); wait();\n")} print(d0); }} catch {{ }}", "Shut"),
        ["nested lambdas"] = () => ("int a = 1; " + Nested(400, "var f# = () => { ", "print(a);", "}; f#();"), "1"),
        ["nested lambdas for .NET"] = () => (Linq + $"print({Nested(30, "one.Select(x# => ", "x0", ").First()")});", "7"),
        ["nested try and finally"] = () => ($"int n = 0; {Nested(500, "try { ", "n++;", "} finally { n++; }")} print(n);", "501"),
        ["nested finally"] = () => (Nested(Limits.FinallyNesting, "try { } finally { ", "print(1);", "}"), "1"),
        ["a deep hierarchy"] = () => (
            "class K0 { int m() { return 0; } }" + Times(Limits.HierarchyDepth - 1, "class K@ : K# { int m() { return @; } }\n") + "K0 k = new K999(); Dyn d = new K500(); print(k.m() + d.m());",
            "1499"),
        ["diamonds of interfaces"] = () => (
            "interface I0 { } interface J0 { }" + Times(40, "interface I@ : I#, J# { } interface J@ : I#, J# { }") + "fixed class A : I40 { } I0 a = new A(); print(a is J0);", "true"),
        ["the widest hole"] = () => ($"print($\"{{1,{Limits.Alignment - 1}}}\".Length);", $"{Limits.Alignment - 1}"),
    };

    private static readonly Dictionary<string, Func<(string Source, int Errors)>> Faulty = new()
    {
        ["misspelt variables"] = () => (Times(3000, "int value# = 1;\n") + Times(20_000, "print(valeu#);\n"), 20_000),
        ["misspelt types and functions"] = () => (Times(5000, "class Thing# { } void step#(Thnig# t) { setp#(); }\n"), 10_000),
        ["members of other states"] = () => ("class A { }" + Times(5000, "class B# : A { void m#() { n#(); } } new A().m#();\n"), 10_000),
        ["nested loops"] = () => (Door + Nested(30, "var d# = new Shut(); " + Loop + "d#.open(); ", "", "}"), 30),
        ["nested lambdas for .NET"] = () => (Linq + $"print({Nested(30, "one.Select(x# => ", "oops", ").First()")});", 1),
        ["nested lambdas for .NET overloads"] = () => (Linq + $"print({Nested(25, "one.Sum(x# => ", "oops", ")")});", 1),
    };

    public static TheoryData<string> ValidNames => [.. Valid.Keys];

    public static TheoryData<string> FaultyNames => [.. Faulty.Keys];

    [Theory]
    [MemberData(nameof(ValidNames))]
    public void A_large_program_is_printed_interpreted_and_compiled(string name)
    {
        (string source, string output) = Valid[name]();
        Compilation compilation = Engines.Compile(source);
        Assert.False(compilation.HasErrors, Engines.Render(compilation));

        Outcome expected = new(0, output + "\n", "");
        Assert.NotEmpty(LargeStack.Run(() => GftilPrinter.Print(compilation.Program!)));
        Assert.Equal(expected, ConsoleCapture.Run(() => new Machine(compilation.Program!, new MachineOptions()).Run([])));
        Assert.Equal(expected, Run(compilation));
    }

    [Theory]
    [MemberData(nameof(FaultyNames))]
    public void Each_error_of_a_large_program_is_found_once(string name)
    {
        (string source, int errors) = Faulty[name]();
        IReadOnlyList<Diagnostic> found = Engines.Compile(source).Diagnostics;
        Assert.Equal(errors, found.Count);
        Assert.DoesNotContain(found, diagnostic => diagnostic.Code is Code.PastLimit or Code.Syntax);
    }

    [Theory]
    [InlineData("shared(Door) Door")]
    [InlineData("pure Shut")]
    public void Ten_million_aliases_are_counted_exactly(string alias) => Assert.Equal(
        new Outcome(0, "0 held: opens true\n10000000 held: opens false\n1 held: opens false\n0 held: opens true\n", ""),
        Run(Engines.Compile(Door + $$"""
            void probe(Dyn door, int held) {
                bool opens = true;
                try { door.open(); door <- Shut(); } catch { opens = false; }
                print(held + " held: opens " + opens);
            }
            Dyn door = new Shut();
            var aliases = new {{alias}}?[10000000];
            probe(door, 0);
            for (int i = 0; i < aliases.Length; i++) { aliases[i] = door; }
            probe(door, aliases.Length);
            for (int i = 1; i < aliases.Length; i++) { aliases[i] = null; }
            probe(door, 1);
            aliases[0] = null;
            probe(door, 0);
            """)));

    // As gftc runs it. In a collectible context the JIT would optimise each huge method at once.
    private static Outcome Run(Compilation compilation)
    {
        Assert.False(compilation.HasErrors, Engines.Render(compilation));
        Func<string[], int> main = Engines.Load(compilation.Emit("program"), new AssemblyLoadContext(null)).EntryPoint!.CreateDelegate<Func<string[], int>>();
        return ConsoleCapture.Run(() => main([]));
    }
}
