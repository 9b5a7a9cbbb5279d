using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Gft.Tests.Harness;

namespace Gft.Tests.Interop;

public sealed class LibraryTests
{
    private const string Using = "using Gft.SampleLibrary;\n";

    private static readonly CompilationOptions WithLibrary = new() { References = [typeof(SampleLibrary.Tools).Assembly.Location] };

    [Theory]
    [InlineData("print(Tools.Defaults(1));", "1 - High 2.5 0.5 1 -")]
    [InlineData("print(Tools.Defaults(1, \"b\", Level.Low, 3, null));", "1 b Low 3  1 -")]
    [InlineData("print(Tools.Rate);", "1.50")]
    [InlineData("Tools.Total = 2; Tools.Total *= 4; print(Tools.Total :=: 0);", "8")]
    [InlineData("print(Tools.Kind('c') + Tools.Kind(1.5) + Tools.Kind(1L) + Tools.Kind(true));", "intdoublefloatobject")]
    [InlineData("print(Tools.Kind([1]) + Tools.Kind(1, 2));", "sequenceparams")]
    [InlineData("print(Tools.Twice(21));", "42")]
    [InlineData("Tools.Split(\"abc\", out var head, out var tail); print(head + \"\" + (tail + 1));", "a3")]
    [InlineData("print(\"hey\".Shout());", "hey!")]
    [InlineData("print(Tools.Echo(null) == null);", "true")]
    [InlineData("print((int) (Level.High | Level.Low));", "201")]
    [InlineData("var tally = new Tally(); tally.Next(); tally.Count += 5; print(tally.Next());", "7")]
    [InlineData("class Owner { Tally tally; int next() { return tally.Next(); } } var o = new Owner(new Tally()); o.next(); print(o.next());", "2")]
    [InlineData("var square = new Square(); square.Label = \"x\"; Shape shape = square; print(square.Pick(1) + \", \" + shape.Pick(1));", "square double, base int")]
    [InlineData("print(new Box<int>(4).Map(n => \"\" + n + n).Value.Length);", "2")]
    [InlineData("Dyn box = new Box<int>(4); print(box.Map(n => n * 2).Value);", "8")]
    [InlineData("fixed class Ann : IGreeter { string Name() { return \"Ann\"; } } print(Tools.Introduce(new Ann()));", "Ann greets you")]
    [InlineData("fixed class Node { } print(string.Join(\",\", new Node(), 1));", "Node,1")]
    public void Program_uses_a_library(string source, string output) => Assert.Equal(new Outcome(0, output + "\n", ""), Run(source));

    [Theory]
    [InlineData("print(Tools.Lie().Length);", "GFT2001: `Tools.Lie` gave null, but string is needed")]
    [InlineData("Tools.CallWithNull(text => print(text.Length));", "GFT2001: .NET gave null, but string is needed")]
    [InlineData("print(new Trap(() => print(1)));", "GFT2009")]
    [InlineData("var trap = new Trap(() => print(1)); var sum = trap + trap;", "GFT2009")]
    [InlineData("Dyn shape = new Shape(); shape.Sides = 3;", "GFT2003: `Sides` of Shape cannot be assigned")]
    public void Border_is_checked(string source, string error)
    {
        Outcome outcome = Run(source);
        Assert.Contains($"runtime error {error}", outcome.FirstErrorLine, StringComparison.Ordinal);
        Assert.Equal("", outcome.Output);
    }

    [Fact]
    public void Callbacks_are_allowed_again_after_a_refused_one() => Assert.Equal(
        "refused\nran\nTrap\n",
        Run("var trap = new Trap(() => print(\"ran\")); try { trap = trap + trap; } catch { print(\"refused\"); } print(trap.ToString());").Output);

    [Theory]
    [InlineData(null, "there is no such file")]
    [InlineData(0, "it is not a .NET assembly")]
    [InlineData(100, "it is not a .NET assembly")]
    [InlineData(2000, "it is not a .NET assembly")]
    public void Unusable_reference_is_reported(int? bytesKept, string reason)
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.dll");
        if (bytesKept is { } count)
        {
            File.WriteAllBytes(path, File.ReadAllBytes(WithLibrary.References[0])[..count]);
        }

        Compilation compilation = Engines.Compile("print(1);", new CompilationOptions { References = [path] });
        File.Delete(path);
        Diagnostic error = Assert.Single(compilation.Diagnostics);
        Assert.Equal((Code.UnusableReference, $"cannot use `{path}` as a reference: {reason}"), (error.Code, error.Message));
    }

    private static Outcome Run(string source) => Engines.RunEverywhere([new SourceText("test.gft", Using + source)], WithLibrary);
}
