using System.Text.RegularExpressions;
using Gft.Compiler;
using Gft.Compiler.Semantics;
using Gft.Compiler.Text;

namespace Gft.Tests.LanguageServer;

public sealed class StateChangeTests
{
    /// <summary>Each hint stands in the text, between ⟨ and ⟩, where an editor would show it.</summary>
    [Theory]
    [InlineData("var f = new Closed(\"a\");⟨f: Closed⟩ f.open();⟨f: Open⟩ f.read(); f.close();⟨f: Closed⟩")]
    [InlineData("Closed f = new Closed(\"a\"); int n = 1; var s = \"\"; n++;")]
    [InlineData("void g(Open >> File f, bool b) { if (b) f.close();⟨f: Closed⟩⟨after if, f: File⟩ }")]
    [InlineData("void g(File f) { if (f is Open) {⟨f: Open⟩ f.read(); } }")]
    [InlineData("void g(Closed >> File f, bool b) { while (b) {⟨f: File⟩ f <- Open(\"\", 0);⟨f: Open⟩ }⟨after while, f: File⟩ }")]
    [InlineData("void g(Open >> none f) { Open h = f;⟨f: pure(File) Open⟩ }")]
    [InlineData("void other() { } void g(shared(File) Open >> shared File f) { other();⟨f: shared File⟩ }")]
    [InlineData("class Half : Open { void m() { close();⟨this: Closed⟩ return; } }")]
    public void Hints_stand_where_a_state_changes(string hinted)
    {
        SourceText source = new("main.gft", Regex.Replace(hinted, "⟨.*?⟩", ""));
        Compilation compilation = Cursor.Compile(source);
        Assert.Empty(compilation.Diagnostics);
        IEnumerable<StateChange> changes = compilation.Semantics!.StateChangesIn(source);
        Assert.Equal(hinted, changes.Reverse().Aggregate(source.Text, (text, change) => text.Insert(change.Offset, $"⟨{change.Label}⟩")));
    }
}
