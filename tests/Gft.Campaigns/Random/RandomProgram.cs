using Gft.Campaigns.RandomPrograms.Generation;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;

namespace Gft.Campaigns.RandomPrograms;

public sealed record RandomProgram(int Seed, Profile Profile, Node Root)
{
    public const int MostRepairs = 10;

    /// <summary>
    /// How names are written in the source. Every name in the tree is unique, so that deleting a declaration
    /// deletes only its own uses; names that shadow or repeat one another come from here.
    /// </summary>
    public IReadOnlyDictionary<string, string> Spellings { get; init; } = new Dictionary<string, string>();

    public CompilationOptions Options { get; init; } = new() { Rules = Profile.Rules, Debug = Profile.Debug };

    public Listing List()
    {
        Listing listing = Root.List();
        return Spellings.Count == 0 ? listing : listing with { Text = Node.Respell(listing.Text, Spellings) };
    }

    public Compilation Compile(Listing listing) =>
        Compilation.Create([.. listing.Files.Select(file => new SourceText(file.Name, file.Text))], Options);

    /// <summary>Deletes what the compiler refuses, until it accepts the rest. Null if that takes too many rounds.</summary>
    /// <param name="compiled">Told of each round.</param>
    public Accepted? Repair(Action<Listing, Compilation>? compiled = null)
    {
        RandomProgram program = this;
        for (int round = 0; round <= MostRepairs; round++)
        {
            Listing listing = program.List();
            Compilation compilation = Compile(listing);
            compiled?.Invoke(listing, compilation);
            if (!compilation.HasErrors)
            {
                return new Accepted(program, listing, compilation);
            }

            IEnumerable<Diagnostic> errors = compilation.Diagnostics.Where(item => item.Severity == Severity.Error);
            program = program.Without(listing, errors.Select(error => (error.Span.Source.Path, error.Span.Position.Line)));
        }

        return null;
    }

    /// <summary>The program without what is to blame for errors on these lines of its listing.</summary>
    public RandomProgram Without(Listing listing, IEnumerable<(string File, int Line)> errors)
    {
        IEnumerable<int> lines = errors.Select(error => listing.IndexOf(error.File, error.Line)).OfType<int>();
        return this with { Root = Root.Without(lines.SelectMany(index => Culprits(listing.Lines[index])).ToHashSet()) };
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
