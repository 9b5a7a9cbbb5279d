using Gft.Campaigns.RandomPrograms.Generation;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;

namespace Gft.Campaigns.RandomPrograms;

public sealed record RandomProgram(int Seed, Profile Profile, Node Root)
{
    private const int MostRepairs = 10;

    public Compilation Compile(string text) => Compilation.Create([new SourceText("random.gft", text)], new CompilationOptions { Rules = Profile.Rules, Debug = Profile.Debug });

    /// <summary>Deletes what the compiler refuses, until it accepts the rest. Null if that takes too many rounds.</summary>
    /// <param name="refused">Told of each error, and of its line.</param>
    public Accepted? Repair(Action<Diagnostic, Line>? refused = null)
    {
        RandomProgram program = this;
        for (int round = 0; round <= MostRepairs; round++)
        {
            Listing listing = program.Root.List();
            Compilation compilation = Compile(listing.Text);
            if (!compilation.HasErrors)
            {
                return new Accepted(program, listing, compilation);
            }

            HashSet<Node> removed = [];
            foreach (Diagnostic error in compilation.Diagnostics.Where(item => item.Severity == Severity.Error))
            {
                Line line = listing.Lines[Math.Clamp(error.Span.Position.Line, 1, listing.Lines.Count) - 1];
                refused?.Invoke(error, line);
                removed.UnionWith(Culprits(line));
            }

            program = program with { Root = program.Root.Without(removed) };
        }

        return null;
    }

    // An error where a block ends is the fault of some statement before it.
    private static IEnumerable<Node> Culprits(Line line)
    {
        Node? block = line.IsTail ? line.Node : line.Node is { IsEssential: true, Children.Count: 0 } ? line.Parent : null;
        List<Node> statements = [.. block?.Children.Where(child => !child.IsEssential) ?? []];
        return statements.Count == 0 ? [line.Node] : statements.Skip(statements.Count / 2);
    }
}

/// <summary>A program that compiles without errors.</summary>
public sealed record Accepted(RandomProgram Program, Listing Listing, Compilation Compilation);
