using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;

namespace Gft.Compiler.Repl;

/// <summary>
/// Refuses a new subclass if earlier code relies on a set of states, on what an exception leaves or on an inferred <c>stable</c>,
/// and the subclass makes that untrue. Such code is typed again, and must come out as it did. It is made before the entry is typed.
/// </summary>
internal sealed class ProofReview(SessionTyper typer)
{
    private readonly List<(StateSet States, Span Span)> _written = [.. typer.WrittenSets];
    private readonly List<(BodySource Source, Translation Result)> _bodies = [.. typer.PreciseBodies];

    /// <summary>Whether <see cref="Run"/> types anything.</summary>
    public bool HasBodies => _bodies.Count > 0;

    /// <param name="added">The entry's classes that have a parent.</param>
    public Diagnostic? Run(List<ClassSymbol> added) => added.Count == 0
        ? null
        : added.Select(state => CheckWrittenSets(state, added))
            .Concat(_bodies.Select(body => CheckBody(body.Source, body.Result, added)))
            .FirstOrDefault(refusal => refusal is not null);

    /// <summary>Whether the place can run again. Of an entry's statements only the lambdas can.</summary>
    public static bool Lasts(BodySource source, Span place) => source.Translator is null
        ? source.Body.Span.Contains(place)
        : source.Body.Descendants().Any(node => node is LambdaExpression && node.Span.Contains(place));

    // All that a new class can change in a step.
    private static (Type Kind, Span Span, Span? Class, StateSet? States) Shape(Instruction step) => step switch
    {
        Retyping { To.ObjectPart: { } to } => (step.GetType(), step.Span, to.Class.Span, to.States),
        TestState test => (step.GetType(), step.Span, test.Class.Span, null),
        Call call => (step.GetType(), step.Span, call.Method.Span, null),
        _ => (step.GetType(), step.Span, null, null),
    };

    private static Span? FirstDifference(IEnumerable<Function> before, IEnumerable<Function> now)
    {
        List<Instruction> old = [.. before.SelectMany(function => function.Instructions)];
        List<Instruction> renewed = [.. now.SelectMany(function => function.Instructions)];
        int same = old.Zip(renewed).TakeWhile(pair => Shape(pair.First) == Shape(pair.Second)).Count();
        return (old.ElementAtOrDefault(same) ?? renewed.ElementAtOrDefault(same))?.Span;
    }

    // A set that has a whole family is compiled as that family's class, and so cannot leave out a new member of it.
    private Diagnostic? CheckWrittenSets(ClassSymbol state, List<ClassSymbol> added)
    {
        if (state is not { Kind: ClassKind.State, IsAbstract: false })
        {
            return null;
        }

        ClassSymbol family = Enumerable.Range(0, state.Depth).Select(state.Ancestor).Last(above => !added.Contains(above));
        StateSet? earlier = added.Aggregate(StateSet.Of(family), (rest, each) => rest?.Without(each));
        foreach ((StateSet states, Span span) in _written)
        {
            if (states.Root == state.Root && earlier?.IsSubsetOf(states) == true)
            {
                string message = $"`{state}` cannot be added now, because an earlier set stands for every state of `{family}`";
                return new Diagnostic(Code.MatchMissesState, state.Span, message)
                    .WithLabel(span, "this would not know of it")
                    .WithHelp("declare every state of a hierarchy before the sets of them");
            }
        }

        return null;
    }

    private Diagnostic? CheckBody(BodySource source, Translation before, List<ClassSymbol> added)
    {
        DiagnosticBag found = new();
        ProgramTyper program = typer.Program;
        BodySource placed = program.Placement.Place(source);
        Func<Translation> translate = source.Translator ?? (() => BodyTyper.Translate(program, placed));
        Translation now = program.Placement.Within(placed.Scope, () => program.Reporting(found, translate));

        int finished = source.Translator is null ? 0 : 1;
        Diagnostic? error = found.Items.FirstOrDefault(item => item.Severity == Severity.Error && (finished == 0 || Lasts(source, item.Span)));
        if ((error?.Span ?? FirstDifference(before.Functions.Skip(finished), now.Functions.Skip(finished))) is not { } place)
        {
            return null;
        }

        ClassSymbol blamed = added.Find(each => !each.IsAbstract && before.ListedHierarchies.ContainsKey(each.Root)) ?? added[0];
        string message = $"`{blamed}` cannot be added now, because it would break the proof of earlier code";
        return new Diagnostic(Code.MatchMissesState, blamed.Span, message)
            .WithLabel(place, error is null ? "this was compiled for the states that there were" : $"with it, {error.Message}")
            .WithHelp("declare states and overrides before the code that relies on what they can be, leave or change");
    }
}
