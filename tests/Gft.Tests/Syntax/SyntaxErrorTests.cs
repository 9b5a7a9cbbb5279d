using Gft.Compiler.Diagnostics;

namespace Gft.Tests.Syntax;

/// <summary>Each program has one mistake, and must get exactly one error.</summary>
public class SyntaxErrorTests
{
    [Fact]
    public Task Tokens() => VerifyErrors(
        "print(\"abc);\nprint(2);",
        "var s = @\"abc;\nprint(2);",
        "print(\"a”);",
        "print(“hi”);",
        "print(‘a’);",
        "var c = 'a;",
        "void f() { /* abc\n}",
        "print($\"abc {x\");",
        "print($\"abc {x} );",
        "print($\"a}\");",
        "print($\"{}\");",
        "print($\"{a b}\");",
        "print($\"{a ? b : c}\");",
        "print($\"{a,b}\");",
        "print($\"{a,1.5}\");",
        "x = a – b;",
        "x = a ≤ b;",
        "x = 1；",
        "var @x = 1;",
        "x = 😀;",
        "#region a",
        "x = `;");

    [Fact]
    public Task Literals() => VerifyErrors(
        "x = 1.5f;",
        "x = 1.5m;",
        "x = 1u;",
        "x = 2nd;",
        "x = 0x;",
        "x = 1_;",
        "x = 1.5L;",
        "x = 18446744073709551616;",
        "x = 1e999;",
        "x = 'ab';",
        "x = '';",
        "x = \"C:\\data\";",
        "x = \"\\u12\";",
        "x = \"\\U00110000\";");

    [Fact]
    public Task Brackets() => VerifyErrors(
        "void f() {\n    a();\n\nvoid g() {\n    b();\n}",
        "class A {\n    void f() {\n        if (x) {\n            a();\n    }\n}",
        "class A { void f() { a();",
        "class A {\n    void f()\n        a();\n    }\n    int x;\n}",
        "class A {\n    void f() a(); }\n}",
        "a();\n}\nb();",
        "print((1);",
        "print(1));",
        "x = a[1;",
        "print(a b);",
        "var x = new List<int();",
        "try a();");

    [Fact]
    public Task Statements() => VerifyErrors(
        "var x = 1\nprint(x);",
        "x = ;",
        "x = 1 +\nvar y = 2;",
        "f.\nreturn 1;",
        "if (a<-1) b();",
        "if (a<-b) c();",
        "x <- Open;",
        "int class = 1;\nprint(class);",
        "in = 1;",
        "print(int);",
        "print(match);",
        "print(*);",
        "if (a = 1) b();",
        "x = i++;",
        "x = a >>>> b;",
        "if x > 0 { }",
        "for (x in xs) { }",
        "foreach (x in xs) { }",
        "let x = 1;",
        "assert(x);",
        "assert<A>(1);",
        "hold[x A] { }",
        "a(); else b();",
        "catch (E e) { }",
        "try { }",
        "* 2;",
        "int x;",
        "int a = 1, b = 2;",
        "var x = new Dyn();",
        "match (x) { A => a();, B => b(); }",
        "match (x) { 1 => a(); }",
        "match (x) { A: a(); }");

    [Fact]
    public Task Declarations() => VerifyErrors(
        "class { }",
        "class A : { }",
        "class A { int }",
        "interface I { int m() }",
        "class A { int a, b; }",
        "class A { var x = 1; }",
        "class A { void m() { }; }",
        "class A { if (x) { } }",
        "class A { print(1); }",
        "class A { class B { } }",
        "class A { void m() [A -> B] { } }",
        "class A { bool m() [A >> true: B, true: C] { } }",
        "class A { bool m() [A >> true: B, C] { } }",
        "class A { (int, int) pair; }",
        "void f(int a,) { }",
        "void f() [A] { }",
        "void f() { void g() { } }",
        "void f() { using A; }",
        "namespace A;\nnamespace B;",
        "using ;",
        "const int A;",
        "relationship R (A) { }",
        "relationship R (0 A, B) { }",
        "private int x = 1;",
        "abstract abstract class A { }",
        "stable class A { }",
        "abstract void f();",
        "public private class A { }",
        "fixed transient class A { }");

    [Fact]
    public Task Habits_from_other_languages() => VerifyErrors(
        "do { a(); } while (x);",
        "switch (x)\n{\n    case 1: break;\n}",
        "match (x) { case A: a(); }",
        "enum E { A, B }",
        "struct S { int x; }",
        "static void Main() { }",
        "class A { override void m() { } }",
        "async Task<int> f() { }",
        "var x = await f();",
        "f(ref x);",
        "void f(int* p) { }",
        "class A { Node* next; }",
        "f(a: 1);",
        "void f(params int[] x) { }",
        "void f(int x = 1) { }",
        "void f(x: int) { }",
        "var x: int = 1;",
        "var y = x as T;",
        "x?.y();",
        "x = y ?? throw e;",
        "print(x is not null);",
        "print(a === b);",
        "class A { A(int x) { } }",
        "class A { int X { get; set; } }",
        "int f() => 1;",
        "main() { }",
        "namespace N { }",
        "using A = B.C;",
        "int a[] = b;",
        "int[] a = { 1, 2 };",
        "var a = new int[] { 1 };",
        "var a = new A { x = 1 };");

    private static async Task VerifyErrors(params string[] programs)
    {
        Parsed[] results = [.. programs.Select(Parsed.From)];
        Assert.All(results, parsed => Assert.True(parsed.Errors is [{ Code: Code.Syntax }], $"{parsed.File.Span.Text}\n{parsed.Rendered}"));
        await Verify(string.Join("\n\n", results.Select(parsed => parsed.Rendered)));
    }
}
