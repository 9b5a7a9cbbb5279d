using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Tests.Harness;

namespace Gft.Tests.Libraries;

/// <summary>The test programs, each cut into a library of its declarations and a client of its statements, must do what they do whole.</summary>
public sealed class SplitProgramTests
{
    private static readonly string[] Marks = ["// error:", "// with:", "// args:", "// input:"];

    public static TheoryData<string> Programs =>
        [.. Repository.Files("tests/Programs", "*.gft").Where(path => !path.EndsWith(".part.gft", StringComparison.Ordinal) && !Marks.Any(File.ReadAllText(Repository.PathOf(path)).Contains))];

    [Theory]
    [MemberData(nameof(Programs))]
    public void A_split_program_does_the_same_or_is_refused_for_a_stated_limit(string path)
    {
        MarkedProgram program = MarkedProgram.Load(path);
        FileSyntax syntax = GftSyntax.Parse(program.Sources[0], new DiagnosticBag());
        using Solution solution = new();

        Compilation library = Compilation.Create([Without(syntax, syntax.Statements)], program.Options with { IsLibrary = true });
        if (IsRefused(library))
        {
            return;
        }

        solution.Library("Declarations", library);
        Compilation client = Compilation.Create([Without(syntax, syntax.Declarations)], program.Options with { References = [solution.PathOf("Declarations"), .. program.Options.References] });
        if (!IsRefused(client))
        {
            Compilation whole = Compilation.Create(program.Sources, program.Options);
            Assert.Equal(whole.Diagnostics.Count, library.Diagnostics.Count + client.Diagnostics.Count);
            Outcome linked = Engines.Execute(client);
            bool leavesHierarchy = linked.FirstErrorLine.EndsWith("no object enters or leaves a library's hierarchy", StringComparison.Ordinal);
            Assert.Equal(Summary(leavesHierarchy ? Engines.Interpret(client) : Engines.Execute(whole)), Summary(linked));
        }
    }

    // A client cannot see what is private to a file, nor move an object between hierarchies.
    private static bool IsRefused(Compilation compilation)
    {
        Assert.True(!compilation.HasErrors || compilation.Diagnostics.Any(item => item.Code is Code.ImportedHierarchy or Code.Private), Engines.Render(compilation));
        return compilation.HasErrors;
    }

    private static string Summary(Outcome outcome) => $"{outcome.Status}\n{outcome.Output}{outcome.FirstErrorLine}";

    // Every line and column stays where it was.
    private static SourceText Without(FileSyntax file, IEnumerable<SyntaxNode> parts)
    {
        char[] text = file.Span.Source.Text.ToCharArray();
        foreach (int at in parts.SelectMany(part => Enumerable.Range(part.Span.Start, part.Span.End - part.Span.Start)).Where(at => text[at] != '\n'))
        {
            text[at] = ' ';
        }

        return new SourceText(file.Span.Source.Path, new string(text));
    }
}
