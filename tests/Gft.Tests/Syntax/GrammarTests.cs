using Gft.Compiler.Syntax;

namespace Gft.Tests.Syntax;

public class GrammarTests
{
    [Fact]
    public Task The_tour_has_this_tree()
    {
        FileSyntax file = Parsed.Valid(Tour.Text).File;
        IEnumerable<SyntaxNode> items = [.. file.Namespace, .. file.Usings, .. file.Declarations, .. file.Statements];
        return Verify(string.Join('\n', items.Select(Parsed.Show)));
    }

    [Fact]
    public void The_tour_uses_every_record()
    {
        IEnumerable<Type> records = typeof(SyntaxNode).Assembly.GetTypes().Where(type =>
            type.IsSubclassOf(typeof(SyntaxNode)) && !type.IsAbstract && type.Namespace == typeof(SyntaxNode).Namespace);
        Assert.Empty(records.Except(Parsed.Nodes(Parsed.Valid(Tour.Text).File).Select(node => node.GetType())));
    }

    [Theory]
    [InlineData("a - b - c * d", "((a - b) - (c * d))")]
    [InlineData("a ?? b ?? c || d && e | f ^ g & h == i < j << k + l", "(a ?? (b ?? (c || (d && (e | (f ^ (g & (h == (i < (j << (k + l)))))))))))")]
    [InlineData("a + b is C == d", "(Is((a + b) TypePattern(C)) == d)")]
    [InlineData("a >> b >>> c » d ≫ e >= f", "(((((a >> b) >>> c) >> d) >> e) >= f)")]
    [InlineData("a ? b : c ? d : e", "Conditional(a b Conditional(c d e))")]
    [InlineData("c ? a : b ← A()", "Update(Conditional(c a b) A)")]
    [InlineData("a.f :=: b.g :=: c", "Swap(Member(a f) Swap(Member(b g) c))")]
    [InlineData("1 + let a : int = 2 in a * 3", "(1 + Let(a int 2 (a * 3)))")]
    [InlineData("-a.b", "Unary(Negate Member(a b))")]
    public void Operators_bind_as_in_CSharp(string text, string tree) => Assert.Equal(tree, Parsed.Show(Parsed.Expression(text)));

    [Theory]
    [InlineData("(int) -x", "Cast(int Unary(Negate x))")]
    [InlineData("(byte) -x", "Cast(byte Unary(Negate x))")]
    [InlineData("(a) -x", "(a - x)")]
    [InlineData("(a)[0]", "Index(a [0])")]
    [InlineData("(A) (b)", "Cast(A b)")]
    [InlineData("(int[]) [1]", "Cast(ArrayType(int) ArrayLiteral([1]))")]
    [InlineData("(void)", "Void()")]
    [InlineData("f(a < b, c > d)", "Call(f [(a < b) (c > d)])")]
    [InlineData("f(a < b, c > (d))", "Call(f [Call(Name(a [b c]) [d])])")]
    [InlineData("a < b >> (c)", "(a < (b >> c))")]
    [InlineData("Comparer<int>.Default", "Member(Name(Comparer [int]) Default)")]
    [InlineData("assert<Box<int>>(x)", "Assert(Box<int> x)")]
    [InlineData("x is Open ? a : b", "Conditional(Is(x TypePattern(Open)) a b)")]
    [InlineData("x is Open ? [] : b", "Conditional(Is(x TypePattern(Open)) ArrayLiteral() b)")]
    [InlineData("x is Open?[] a", "Is(x TypePattern(ArrayType(NullableType(Open)) a))")]
    [InlineData("x.in.class", "Member(Member(x in) class)")]
    [InlineData("x.\ny.\nclass", "Member(Member(x y) class)")]
    [InlineData("x.\n    y.\n    z", "Member(Member(x y) z)")]
    [InlineData("new int[n][]", "NewArray(ArrayType(int) n)")]
    [InlineData("[a, b,]", "ArrayLiteral([a b])")]
    [InlineData("f(out a, out var b, out, out(c))", "Call(f [OutArgument(a) OutArgument(Declares b) out Call(out [c])])")]
    [InlineData("0x1e+5", "(30 + 5)")]
    [InlineData("1.ToString()", "Call(Member(1 ToString))")]
    public void Lookalike_expressions_are_told_apart(string text, string tree) => Assert.Equal(tree, Parsed.Show(Parsed.Expression(text)));

    [Theory]
    [InlineData("Open? f = g;", "Local(NullableType(Open) f g)")]
    [InlineData("a ? f(x) : g;", "Conditional(a Call(f [x]) g);")]
    [InlineData("Open? f(x) { }", "Method(NullableType(Open) f [Parameter(x)] Block())")]
    [InlineData("(Open) f;", "Cast(Open f);")]
    [InlineData("(a is B) && c;", "(Is(a TypePattern(B)) && c);")]
    [InlineData("List<List<int>>a=b;", "Local(List<List<int>> a b)")]
    [InlineData("Box<int>a=let b:Box<int>=c in b;", "Local(Box<int> a Let(b Box<int> c b))")]
    [InlineData("a >>>= b >> c;", "Assignment(a UnsignedShiftRight (b >> c))")]
    [InlineData("a »= 1;", "Assignment(a ShiftRight 1)")]
    [InlineData("void f(Box<T>>>none b) { }", "Method(void f [Parameter(Box<T> none b)] Block())")]
    [InlineData("(() -> void)? f = g;", "Local(NullableType(FunctionType(void)) f g)")]
    [InlineData("() -> int[] f = g;", "Local(FunctionType(ArrayType(int)) f g)")]
    [InlineData("if (a) if (b) c; else d;", "If(a If(b c; d;))")]
    [InlineData("if (a) int x = 1;", "If(a Local(int x 1))")]
    [InlineData("for (;;) ;", "Loop(Block())")]
    [InlineData("hold[x : A](x).f;", "Member(Hold(x A x) f);")]
    [InlineData("class A { bool m() [A >> false: B, true: C]; };", "Class(A [Method(bool m Receiver(A C B))])")]
    [InlineData("#!/usr/bin/env gftc\nvar\u00A0é𝒳\u3000= 1; /* a ** b */ // c", "Local(é𝒳 1)")]
    [InlineData("var byte = 1; (byte) - 1;", "Local(byte 1) (byte - 1);")]
    [InlineData("", "")]
    public void Lookalike_statements_are_told_apart(string text, string tree) => Assert.Equal(tree, Parsed.Valid(text).Outline);

    [Fact]
    public void A_contextual_word_serves_as_any_name()
    {
        const string Program = """
            class W : W { W W; W W(W W, W >> W W, W) [W >> W] { W W = W; W = W(W); W.W(); W <- W(W); W++; } }
            W W(W) { match (W) { W => hold[W : W] { assert<W>(W); } } return (W) - (W) W; }
            W W = let W : W = W in W is W ? W : W;
            """;
        foreach (string word in "char byte fixed interface once borrowed stable transient relationship one many out clone set empty from to static do ref".Split(' '))
        {
            Assert.Equal(Parsed.Valid(Program).Outline.Replace("W", word), Parsed.Valid(Program.Replace("W", word)).Outline);
        }
    }

    [Theory]
    [InlineData("(a + b) * (c)")]
    [InlineData("(a).b")]
    [InlineData("(a).b(c)")]
    [InlineData("(a).b :=: (c)")]
    [InlineData("(a) <- B()")]
    [InlineData("\"😀\" + (𝒳)")]
    public void A_span_includes_the_parentheses_of_its_operands(string text) => Assert.Equal(text, Parsed.Expression(text).Span.Text);

    [Fact]
    public void Every_span_lies_within_its_parent() =>
        Assert.All(Parsed.Nodes(Parsed.Valid(Tour.Text).File), parent => Assert.All(Parsed.ChildrenOf(parent), child =>
            Assert.True(parent.Span.Contains(child.Span) || child is TypeSyntax, Parsed.Show(child))));

    [Fact]
    public void Documentation_belongs_to_the_declaration_below()
    {
        FileSyntax file = Parsed.Valid("/// One.\r\n///\r\n///   Two.\r\nabstract class A {\n/// Field.\nint x;\n//// Not.\nint y; }").File;
        ClassDeclaration type = Assert.IsType<ClassDeclaration>(Assert.Single(file.Declarations));
        Assert.Equal("One.\n\n  Two.", type.Documentation);
        Assert.Equal(["Field.", null], type.Fields.Select(field => field.Documentation));
    }
}
