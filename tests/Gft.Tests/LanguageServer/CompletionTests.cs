namespace Gft.Tests.LanguageServer;

public sealed class CompletionTests
{
    private const string Closed = "var f = new Closed(\"a\");\n";
    private const string Open = Closed + "f.open();\n";

    [Theory]
    [InlineData(Closed + "f.§", "name open path")]
    [InlineData(Open + "f.§", "close name path read")]
    [InlineData(Open + "f.§\nf.close();", "close name path read")]
    [InlineData(Open + "f.§\nClosed g = new Closed(\"b\");", "close name path read")]
    [InlineData(Open + "f.§ // later\nvar n = 1;", "close name path read")]
    [InlineData(Open + "f.re§ad();", "close name path read")]
    [InlineData(Open + "print(1 + f.§\nf.close();", "close name path read")]
    [InlineData(Open + "print(f.§)\nf.close();", "close name path read")]
    [InlineData(Open + "if (f.§ {\n}", "close name path read")]
    [InlineData(Open + "print($\"{f.§}\");", "close name path read")]
    [InlineData(Open + "while (true) {\n f.§\n}", "close name path read")]
    [InlineData(Open + "(f).§", "close name path read")]
    [InlineData(Open + "var g = once () => { f.§ };", "close name path read")]
    [InlineData(Open + "if (args.Length > 0) f.close();\nf.§", "name path")]
    [InlineData("void g(File f) { if (f is Closed) f.§ }", "name open path")]
    [InlineData("void g(File f) { match (f) {\n Closed c => c.§\n _ => {} } }", "name open path")]
    [InlineData("void g(pure Open f) { f.§ }", "name path")]
    [InlineData("void g(shared(File) Open f) { f.§ }", "name path")]
    [InlineData("void g(Open? f) { f.§ }", "")]
    [InlineData("void g(Open? f) { if (f != null) f.§ }", "close name path read")]
    [InlineData("void g(Dyn f) { f.§ }", "")]
    [InlineData("stable void g(Open f) { f.§ }", "path")]
    [InlineData("void g() {\n new Closed(\"a\").§\n", "name open path")]
    [InlineData("class Box { Open file; void m() { file.§ } }", "close name path read")]
    [InlineData("class Box { Open file; void m() [pure] { file.§ } }", "name path")]
    [InlineData("class Half : Open { void m() [Half] { this.§ } }", "close m name path position read")]
    [InlineData("class Half : Open { void m() [Half] { super.§ } }", "close name read")]
    [InlineData("interface Named { string id(); } fixed class P : Named { int x; private int y; string id() { return \"\"; } }\nvoid g(P p) { p.§ }", "id x")]
    [InlineData("fixed class Cell<T> { T item; U map<U>(U u) { return u; } }\nvoid g(Cell<int> c) { c.§ }", "item map")]
    [InlineData("void g(Open[] files) { files[0].§ }", "close name path read")]
    [InlineData("void g(Open[] files) { files.§ }", "Length")]
    [InlineData("class Door { } void g(Open f) { f <- § }", "Closed Open")]
    [InlineData("void g(pure Open f) { f <- § }", "")]
    [InlineData(Cursor.School + "Attends.§", "add rem sources")]
    [InlineData(Cursor.School + "alice.§", "Attends Reads Repeats name")]
    [InlineData(Cursor.School + "alice::§", "Attends Reads Repeats")]
    [InlineData(Cursor.School + "link.§", "from mark passed to")]
    [InlineData(Cursor.School + "link.to.§", "title")]
    [InlineData(Cursor.School + "alice.Attends.§", "Contains Count")]
    [InlineData(Cursor.School + "foreach (var r in alice::Repeats) r.§", "from mark passed times to")]
    [InlineData(Cursor.School + Closed + "f.§", "Backs name open path")]
    [InlineData("using Gft.§", "Collections IO Net")]
    [InlineData(Open + "// f.§", "")]
    [InlineData(Open + "print(\"f.§\");", "")]
    [InlineData("var x = 1.§", "")]
    [InlineData("var na§ = 1;", "")]
    public void Offers_exactly_what_is_legal(string marked, string expected) => Assert.Equal(expected, string.Join(' ', Cursor.Completions(marked)));

    [Theory]
    [InlineData("void g(int a) { int b = 1; { int gone = 2; } §\n int later = 3; }", "a b g Closed print while", "gone later args")]
    [InlineData("const int Size = 1; var total = 0; print(to§", "total Size args", "")]
    [InlineData("class Half : Open { void m() [pure] { § } }", "this path position name m", "close read open")]
    [InlineData("class Half : Open { void m() [Half >> Closed] { close(); § } }", "path name", "close read open")]
    [InlineData("void g() { } var f = new Cl§", "Closed Open", "g while")]
    [InlineData("void g() { } class Box<T> { § }", "T Closed int private", "g while")]
    [InlineData("string s = \"\"; s.§", "Length ToUpper Split", "Join Empty Where")]
    [InlineData("fixed class A { } relationship R (A, A) { int n; void m() { § } }", "from to n m", "add")]
    [InlineData("using Gft.Collections; var s = new §", "Map Queue", "print")]
    [InlineData("string.§", "Join Empty", "Length")]
    [InlineData("using System; Math.§", "Max PI", "ToString")]
    [InlineData("using System.Text; var b = new StringBuilder(); b.Append(1).§", "AppendLine Length", "")]
    [InlineData("using System; DateTime.Now.§", "Year AddDays", "Now")]
    [InlineData("using System.Linq; int[] a = [1]; a.§", "Length Where Sum", "")]
    [InlineData("using System.§", "IO Text", "print")]
    [InlineData("System.IO.§", "Path Directory", "Math")]
    [InlineData("using System.Text; var b = new Str§", "StringBuilder", "Directory")]
    public void Offers_some_names_and_not_others(string marked, string wanted, string unwanted)
    {
        string[] offered = Cursor.Completions(marked);
        Assert.Empty(wanted.Split(' ').Except(offered));
        Assert.Empty(unwanted.Split(' ').Intersect(offered));
    }

    [Fact]
    public void A_borrowed_object_is_not_offered_methods_that_could_keep_it() => Assert.Equal(
        ["look"],
        Cursor.Completions("class A { void look() [borrowed full] { } A keep() [A >> none] { return this; } } void g(borrowed A a) { a.§ }"));
}
