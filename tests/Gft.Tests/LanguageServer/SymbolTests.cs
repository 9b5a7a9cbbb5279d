using Gft.Compiler.Semantics;

namespace Gft.Tests.LanguageServer;

public sealed class SymbolTests
{
    private const string Closed = "var f = new Closed(\"a\");\n";

    [Theory]
    [InlineData("var §f = new Closed(\"a\");", "full(Object) Closed f", "main.gft(1,5)")]
    [InlineData(Closed + "f§.open();", "full(Object) Closed f", "main.gft(1,5)")]
    [InlineData(Closed + "f.open(); §f.read();", "full(File) Open f", "main.gft(1,5)")]
    [InlineData(Closed + "while (true) { print(§f); if (f is Closed) f.open(); }", "full(File) File f", "main.gft(1,5)")]
    [InlineData(Closed + "f.open(); var broken = ;\nprint(§f);", "full(File) Open f", "main.gft(1,5)")]
    [InlineData(Closed + "f.read(); print(§f);", "f", "main.gft(1,5)")]
    [InlineData("void g(pure Open §f) { }", "pure(Open) Open f", "main.gft(1,18)")]
    [InlineData("void g(File f) { if (f is Open o) §o.read(); }", "full(File) Open o", "main.gft(1,32)")]
    [InlineData("int n = 1; var g = () => () => n + §n;", "int n", "main.gft(1,5)")]
    [InlineData("foreach (var §s in args) { }", "string s", "main.gft(1,14)")]
    [InlineData("class Half : Open { void m() [Half >> Closed] { close(); print(§this); } }", "full(File) Closed this", "main.gft(1,30)")]
    [InlineData("T id<T>(T x) { return §x; } print(id(1));", "T x", "main.gft(1,11)")]
    [InlineData("§T id<T>(T x) { return x; } print(id(1));", "T", "main.gft(1,6)")]
    [InlineData("T id<T>(T x) { return x; } print(§id(1));", "T id<T>(T x)", "main.gft(1,3)")]
    [InlineData(Closed + "f.§open();", "void Closed.open() [Closed >> Open]", "files.gft(7,10)")]
    [InlineData(Closed + "f.§read();", "int Open.read() [Open]", "files.gft(11,9)")]
    [InlineData(Closed + "print(f.§path);", "string File.path", "files.gft(2,12)")]
    [InlineData("class Half : Open { void m() { print(§path); } }", "string File.path", "files.gft(2,12)")]
    [InlineData("class Half : Open { void m() { §read(); } }", "int Open.read() [Open]", "files.gft(11,9)")]
    [InlineData("class Half : Open { int read() { return super.§read(); } }", "int Open.read() [Open]", "files.gft(11,9)")]
    [InlineData("class Half : Open { void §m() { close(); } }", "void Half.m() [Half >> File]", "main.gft(1,26)")]
    [InlineData("class Box<T> { T item; void §m(T x) { } } var b = new Box<int>(1);", "void Box<T>.m(T x) [Box<T>]", "main.gft(1,29)")]
    [InlineData("class Half : §Open { }", "class Open : File", "files.gft(9,7)")]
    [InlineData("var f = new §Closed(\"a\");", "class Closed : File", "files.gft(5,7)")]
    [InlineData("void g(pure(§File) Open >> none f) { }", "abstract class File", "files.gft(1,16)")]
    [InlineData("void §g(Open >> Closed f, borrowed pure Open h) { f.close(); }", "void g(Open >> Closed f, borrowed pure Open h)", "main.gft(1,6)")]
    [InlineData("const int Size = 8; print(§Size);", "const int Size = 8", "main.gft(1,11)")]
    [InlineData("class C { bool §next() [C >> true: D, false: C] { return false; } } class D : C { }", "bool C.next() [C >> true: D, false: C]", "main.gft(1,16)")]
    [InlineData(Cursor.School + "§Attends.rem(alice, link.to);", "relationship Attends (Student, Course)", "main.gft(4,14)")]
    [InlineData(Cursor.School + "Attends.§rem(alice, link.to);", "Attends? Attends.rem(Student from, Course to)", "main.gft(4,14)")]
    [InlineData(Cursor.School + "print(alice.§Attends);", "set<Course> Student.Attends", "main.gft(4,14)")]
    [InlineData(Cursor.School + "print(alice::§Attends);", "set<Attends> Student::Attends", "main.gft(4,14)")]
    [InlineData(Cursor.School + "print(link.§to.title);", "Course Attends.to", "main.gft(4,14)")]
    [InlineData(Cursor.School + "print(link.to.§title);", "string Course.title", "main.gft(2,29)")]
    [InlineData(Cursor.School + "link.§mark = 1;", "int Attends.mark", "main.gft(4,46)")]
    [InlineData("fixed class A { } relationship R (§A, A) { }", "fixed class A", "main.gft(1,13)")]
    [InlineData("fixed class A { } relationship R (A, A) { int §n; }", "int R.n", "main.gft(1,47)")]
    [InlineData("fixed class A { } relationship R (A, A) { int n; int m() { return §n; } }", "int R.n", "main.gft(1,47)")]
    [InlineData("using System; print(Math.§Max(1.0, 2.0));", "double Math.Max(double val1, double val2)", "<built-in>(1,1)")]
    [InlineData("print(\"a\".§Length);", "int string.Length", "<built-in>(1,1)")]
    [InlineData("using System; print(§Math.PI);", "Math", "<built-in>(1,1)")]
    public void A_name_has_its_meaning_at_that_point(string marked, string signature, string declaration)
    {
        SymbolInfo symbol = Cursor.Symbol(marked)!;
        Assert.Equal((signature, declaration), (symbol?.Signature, $"{symbol?.Declaration}"));
    }

    [Theory]
    [InlineData("print(1); § ")]
    [InlineData(Closed + "// §f")]
    [InlineData(Closed + "print(\"§f\");")]
    [InlineData("print(§unknown);")]
    public void Other_text_means_nothing(string marked) => Assert.Null(Cursor.Symbol(marked));

    [Fact]
    public void A_state_lost_to_an_alias_is_explained() => Assert.Equal(
        ["State: `File`, because line 3 may have changed it through another reference.", "Permission: `shared(File)`. This reference and others can change the state, within `File`."],
        Cursor.Symbol("void other() { }\nvoid g(shared(File) Open >> shared File f) {\nother();\nprint(§f); }")!.Notes);

    [Fact]
    public void An_inferred_receiver_is_said_to_be() =>
        Assert.Equal(["The receiver is not written, but inferred or inherited. The method keeps the state."], Cursor.Symbol("void g(Open f) { f.§read(); }")!.Notes);
}
