using System.Globalization;
using System.Text.RegularExpressions;
using Gft.Compiler.Text;
using Gft.Tests.Cli;
using Gft.Tests.Harness;
using static Gft.Tests.Robustness.Generated;

namespace Gft.Tests.Robustness;

/// <summary>The limits of the stages after parsing, through the command line. Those of the syntax are in <see cref="Syntax.LimitTests"/>.</summary>
public sealed class PastLimitTests : IDisposable
{
    private const string Types = "types can nest at most";
    private const string Exits = "too many branches and exits";

    private static readonly Dictionary<string, Func<(string Source, string Cause)>> Programs = new()
    {
        ["hierarchy"] = () => ("class K0 { }" + Times(Limits.HierarchyDepth, "class K@ : K# { }\n"), "a chain of parents"),
        ["growing generic"] = () => ("class Box<T> { } void f<T>() { f<Box<T>>(); } f<int>();", Types),
        ["doubling generic"] = () => ("class Pair<A, B> { } void f<T>() { f<Pair<T, T>>(); } f<int>();", Types),
        ["branching generic"] = () => ("class A<T> { } class B<T> { } void f<T>() { f<A<T>>(); f<B<T>>(); } f<int>();", "instantiate generics"),
        ["doubling .NET generic"] = () => ("using System; var a0 = 1;" + Times(40, "var a@ = Tuple.Create(a#, a#);"), Types),
        ["inferred arrays"] = () => ("var a0 = 1;" + Times(100, "var a@ = [a#];"), Types),
        ["inferred functions"] = () => ("var a0 = 1;" + Times(1000, "var a@ = () => a#;"), Types),
        ["locals"] = () => (Times(Limits.Locals + 1, "int v# = 1;\n"), "variables can be in scope"),
        ["parameters"] = () => ($"void f({Times(Limits.Parameters, "int p#, ")}int last) {{ }}", "parameters"),
        ["fields"] = () => ($"class A {{ {Times(Limits.Parameters + 1, "int f#;")} }} new A({Times(Limits.Parameters, "#, ")}0);", "fields"),
        ["nested loops"] = () => (Nested(Limits.LoopNesting + 1, "while (args.Length > 0) { ", "", "}"), "loops can nest"),
        ["a loop that settles slowly"] = () => (Door + Times(121, "var d# = new Shut();") + $"while (args.Length > 0) {{ {Times(120, "d# = d@;")} d120 = new Open(); }}", "still change"),
        ["nested finally"] = () => (Nested(Limits.FinallyNesting + 1, "try { } finally { ", "", "}"), "`finally` blocks can nest"),
        ["exits from nested finally"] = () => (Nested(Limits.FinallyNesting, $"while (true) {{ try {{ {Times(4, "if (args.Length == #) break;")} }} finally {{ ", "", "} }"), Exits),
        ["returns past objects"] = () => (Door + $"void f(int n) {{ {Times(3000, "var d# = new Shut(); if (n == #) return;")} }}", Exits),
        ["breaks past objects"] = () => (Door + Times(3000, "var d# = new Shut();") + $"while (true) {{ {Times(3000, "d#.open(); if (args.Length == #) break;")} break; }}", Exits),
        ["handlers among objects"] = () => (Door + Times(3000, "var d# = new Shut(); try { wait(); } catch { }"), Exits),
        ["a chain of constants"] = () => (Times(Limits.Nesting + 2, "const int K# = K@;") + $"const int K{Limits.Nesting + 2} = 1;", "a constant can depend"),
        ["a doubling constant"] = () => ("const string S0 = \"ab\";" + Times(40, "const string S@ = S# + S#;"), "characters long"),
        ["text"] = () => (Times(9, $"print(\"#{new string('a', 1_000_000)}\");\n"), "16 MB of text"),
    };

    private readonly Workspace _workspace = new();

    public static TheoryData<string> Names => [.. Programs.Keys];

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void Past_a_limit_there_is_one_located_error_and_no_output(string name)
    {
        (string source, string cause) = Programs[name]();
        (int status, _, string error) = _workspace.With("big.gft", source).Gftc("compile", "~/big.gft", "-o", "~/big.dll");

        Assert.Equal(1, status);
        Assert.Matches($@"big\.gft\(\d+,\d+\): error GFT0003: .*{cause}", Assert.Single(error.Split('\n'), line => line.Contains(": error ", StringComparison.Ordinal)));
        Assert.Equal(["big.gft"], _workspace.Files);
    }

    [Fact]
    public void The_page_states_every_limit() => Assert.Equal(
        typeof(Limits).GetFields().Select(field => (field.Name, (int)field.GetRawConstantValue()!)).Order(),
        Regex.Matches(File.ReadAllText(Repository.PathOf("docs/limits.md")), @"\| ([\d,]+) \| `(\w+)` \|")
            .Select(row => (row.Groups[2].Value, int.Parse(row.Groups[1].Value, NumberStyles.AllowThousands, CultureInfo.InvariantCulture))).Order());
}
