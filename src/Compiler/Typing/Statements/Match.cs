using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>One <c>match</c>: its arms are tried in order, each as an <c>is</c>, and must cover every state.</summary>
internal sealed class Match(BodyTyper body, MatchStatement syntax)
{
    private Flow Flow => body.Flow;

    private Span Header => syntax.Span with { End = Math.Min(syntax.Span.End, syntax.Subject.Span.End + 1) };

    public void Translate()
    {
        Scope outer = Flow.Scope;
        Subject subject = body.Patterns.Evaluate(syntax.Subject);
        GftType type = body.Moves.TypeOf(subject.Value);
        List<GftType> tested = [.. syntax.Arms.Select(arm => body.Patterns.TypeOf(arm.Pattern, subject))];
        if (!syntax.Arms.Any(arm => arm.Pattern is DiscardPattern) && !tested.Exists(arm => arm is ErrorType))
        {
            RequireCovered(type, body.Narrowing.StatesOf(subject.Value.Variable), tested);
        }

        List<Path> ends = [];
        foreach ((MatchArm arm, GftType armType) in syntax.Arms.Zip(tested))
        {
            Fork fork = body.Patterns.Test(subject, arm.Pattern, armType, arm.Pattern.Span);
            ends.Add(Flow.Along(fork.True, () =>
            {
                body.Statements.Nested(arm.Body);
                Flow.Leave(outer, arm.Span.LastCharacter);
            }));
            Flow.Resume(fork.False);
        }

        // A fixed class can have subclasses that are instantiated later, or in another assembly.
        Flow.Terminate(type.ObjectPart is null ? new NoMatch(syntax.Span, subject.Value.Variable) : new Unreachable(syntax.Span));
        body.Joins.Meet(outer, Header, [.. ends, Flow.Path]);
    }

    private void RequireCovered(GftType type, StateSet? possible, List<GftType> tested)
    {
        if (type is DynType or ErrorType)
        {
            return;
        }

        List<string> missing = [.. Uncovered(type.NonNull, possible, tested)];
        if (type is NullableType or NullType && !tested.Contains(GftType.Null))
        {
            missing.Add("null");
        }

        if (missing.Count > 0)
        {
            body.Report(
                Code.MatchMissesState,
                Header,
                $"this `match` has no arm for {Spelling.List(missing, "or")}",
                $"add `{(missing[0].Contains(' ', StringComparison.Ordinal) ? "_" : missing[0])} => …`, or end with `_ => …` for all the rest");
        }
    }

    private IEnumerable<string> Uncovered(GftType type, StateSet? possible, List<GftType> tested)
    {
        if (type is NullType || tested.Exists(arm => arm is not (NullType or ObjectType) && type.IsSubtypeOf(arm)))
        {
            return [];
        }

        if (type.NamedClass is not { Kind: not ClassKind.Interface, Origin: ClassOrigin.Declared } @class)
        {
            return tested.Exists(arm => arm is ObjectType state && type.ObjectPart?.Class.IsSubclassOf(state.Class) == true) ? [] : [$"every other {type}"];
        }

        HashSet<ClassSymbol> named = [.. tested.SelectMany(Patterns.ClassesOf)];
        bool IsCovered(ClassSymbol concrete) =>
            Enumerable.Range(0, concrete.Depth + 1).Any(depth => named.Contains(concrete.Ancestor(depth))) || concrete.AllInterfaces.Any(tested.Contains);
        bool IsPossible(ClassSymbol concrete) =>
            concrete.Kind == ClassKind.State ? possible?.Contains(concrete) != false : body.Program.Placement.Knows(concrete);

        return @class.Family.Where(each => !each.IsAbstract && IsPossible(each) && !IsCovered(each)).Select(each => each.Name);
    }
}
