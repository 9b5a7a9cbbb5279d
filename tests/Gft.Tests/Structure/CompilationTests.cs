using Gft.Compiler;
using Gft.Compiler.Semantics;
using Gft.Compiler.Text;
using Gft.Tests.Harness;

namespace Gft.Tests.Structure;

public sealed class CompilationTests
{
    [Fact]
    public void Reading_the_translation_changes_nothing_that_an_editor_sees()
    {
        const string Text = "fixed class Box<T> { T item; T unused() { return item; } } var box = new Box(1); print(box.item);";
        SourceText source = new("test.gft", Text);
        Compilation compilation = Compilation.Create([source], new CompilationOptions { KeepsSemantics = true });
        int Methods() => compilation.Semantics!.Typed.Declarations.Classes.All.Sum(@class => @class.OwnMethods.Count);
        (int before, SymbolUse? item) = (Methods(), compilation.Semantics!.SymbolAt(source, Text.Length - 3));

        Assert.Equal("1\n", Engines.Interpret(compilation).Output);

        Assert.Equal((1, 1), (before, Methods()));
        Assert.Equal(item!.Span, compilation.Semantics.SymbolAt(source, Text.Length - 3)!.Span);
    }

    [Fact]
    public void A_chain_of_states_that_ends_by_storing_this_is_refuted_in_one_more_typing()
    {
        const int Length = 50;
        string Link(int i) => $"class S{i} : S {{ void go{i}(Keeper k) [shared(S) S{i} >> shared S] {{ this <- S{i + 1}(); this.go{i + 1}(k); }} }}\n";
        string text = "abstract class S { } fixed class Keeper { shared S? kept; }\n"
            + string.Concat(Enumerable.Range(0, Length).Select(Link))
            + $"class S{Length} : S {{ void go{Length}(Keeper k) [shared(S) S{Length} >> shared S] {{ k.kept = this; }} }}\n"
            + "void visit(borrowed shared(S) S0 >> shared S s, Keeper k) { s.go0(k); }";
        LoadedProgram loaded = CompilerPasses.Load([new SourceText("test.gft", text)], new CompilationOptions());
        int typings = 0;

        Compiler.Typing.TypedProgram typed = Compiler.Typing.TypingPasses.Check(loaded.Input with
        {
            NewObserver = () =>
            {
                typings++;
                return new Observations(default);
            },
        });

        Assert.Equal(("GFT1107", 2), (Assert.Single(typed.Diagnostics.Items).Id, typings));
    }
}
