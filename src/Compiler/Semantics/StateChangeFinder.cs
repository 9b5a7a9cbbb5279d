using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;

namespace Gft.Compiler.Semantics;

/// <summary>Finds where a variable's state or access changes: after a statement, on entering a branch, and where paths meet.</summary>
internal sealed class StateChangeFinder(Observations seen)
{
    private readonly List<(StateChange Change, int Length)> _found = [];

    public List<StateChange> Find(FileSyntax file)
    {
        foreach (Statement statement in SemanticModel.CodeOf(file).OfType<Statement>().Where(statement => statement is not BlockStatement))
        {
            if (!seen.Starts.TryGetValue(statement.Span, out Point? start))
            {
                continue;
            }

            foreach (Statement branch in Branches(statement))
            {
                int inside = branch.Span.Start + (branch.Span.Text.StartsWith('{') ? 1 : 0);
                Compare(start, seen.Entries.GetValueOrDefault(branch.Span), new Site(branch, inside, "", DeclaresVar(statement)));
            }

            bool isSimple = statement is LocalDeclaration or AssignmentStatement or IncrementStatement
                or ExpressionStatement or UsingStatement { Body: null };
            string prefix = isSimple ? "" : $"after {statement.Span.FirstWord.Text}, ";
            Compare(start, seen.Ends.GetValueOrDefault(statement.Span), new Site(statement, statement.Span.End, prefix, DeclaresVar(statement)));
        }

        // Where two statements end together, the inner one comes first.
        return [.. _found.OrderBy(entry => entry.Change.Offset).ThenBy(entry => entry.Length).Select(entry => entry.Change)];
    }

    // The arms of a match name their states themselves.
    private static IEnumerable<Statement> Branches(Statement statement) => statement switch
    {
        IfStatement choice => choice.Else is null or IfStatement ? [choice.Then] : [choice.Then, choice.Else],
        LoopStatement loop => [loop.Body],
        ForeachStatement loop => [loop.Body],
        TryStatement attempt => attempt.Catches.Select(clause => clause.Body).Append(attempt.Finally).OfType<Statement>(),
        UsingStatement { Body: { } body } => [body],
        _ => [],
    };

    private static bool DeclaresVar(Statement statement) =>
        ((statement as UsingStatement)?.Resource ?? statement) is LocalDeclaration { Type: null };

    private static string NameOf(MovedField moved, Point point)
    {
        if (point.Moved.Find(outer => outer.Holder == moved.Owner) is { } owner)
        {
            return $"{NameOf(owner, point)}.{moved.Field.Name}";
        }

        return moved.Owner.Name == Parameter.ReceiverName ? moved.Field.Name : $"{moved.Owner.Name}.{moved.Field.Name}";
    }

    private static bool IsOut(MovedField moved, Point point) =>
        point.Moved.Exists(other => other.Holder == moved.Holder && other.LeftOutAt is not null);

    private void Compare(Point before, Point? after, Site site)
    {
        if (after is { Reach: Reach.Live })
        {
            CompareVariables(before, after, site);
            CompareFields(before, after, site);
        }
    }

    private void CompareVariables(Point before, Point after, Site site)
    {
        foreach (Variable variable in after.Context.Differences(before.Context))
        {
            if (variable is not { Name: { } name, IsUnrestricted: false } || after.Find(name) != variable)
            {
                continue;
            }

            // A type that is written needs no hint.
            bool isNew = before.Find(name) != variable;
            if (!isNew || site.DeclaresVar)
            {
                Add(site, name, before.TypeOf(variable), after.TypeOf(variable), isNew);
            }
        }
    }

    private void CompareFields(Point before, Point after, Site site)
    {
        foreach (MovedField moved in after.Moved.Where(moved => moved is { LeftOutAt: not null, Alias: null }))
        {
            GftType old = IsOut(moved, before) ? before.TypeOf(moved.Holder) : moved.Field.Type;
            Add(site, NameOf(moved, after), old, after.TypeOf(moved.Holder), isNew: false);
        }

        foreach (MovedField moved in before.Moved.Where(moved => IsOut(moved, before) && !IsOut(moved, after)))
        {
            // The field has gone back, unless a change of state has dropped it.
            if (after.Context[moved.Owner] is { Type: ObjectType owner } binding && owner.Class.IsSubclassOf(moved.Field.Owner))
            {
                GftType now = moved.Field.Type.NarrowedTo(binding.Known.Fields.GetValueOrDefault(moved.Field)?.States);
                Add(site, NameOf(moved, before), before.TypeOf(moved.Holder), now, isNew: false);
            }
        }
    }

    private void Add(Site site, string name, GftType old, GftType now, bool isNew)
    {
        if (old is not ErrorType && now is not ErrorType && Variables.Brief(old) != Variables.Brief(now))
        {
            string detail = isNew ? now.Spelling : $"{old.Spelling} >> {now.Spelling}";
            StateChange change = new(site.Offset, $"{site.Prefix}{name}: {Variables.Brief(now)}", detail);
            _found.Add((change, site.Statement.Span.End - site.Statement.Span.Start));
        }
    }

    /// <summary>Where hints go.</summary>
    /// <param name="DeclaresVar">The statement declares a variable without writing its type.</param>
    private sealed record Site(Statement Statement, int Offset, string Prefix, bool DeclaresVar);
}
