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
                Compare(start, seen.Entries.GetValueOrDefault(branch.Span), branch, branch.Span.Start + (branch.Span.Text.StartsWith('{') ? 1 : 0), "");
            }

            bool isSimple = statement is LocalDeclaration or AssignmentStatement or IncrementStatement or ExpressionStatement;
            Compare(start, seen.Ends.GetValueOrDefault(statement.Span), statement, statement.Span.End, isSimple ? "" : $"after {statement.Span.FirstWord.Text}, ");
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
        TryStatement attempt => attempt.Catches.Select(clause => clause.Body),
        _ => [],
    };

    /// <summary>A guarantee at or above the root allows every state, so it is left out.</summary>
    private static string Brief(GftType type) =>
        (type.ObjectPart is { Access: Access.Full, Guarantee.IsObject: true } known ? type.WithPermission(ObjectType.Owning(known.Class).Permission) : type).ShortSpelling;

    private void Compare(Point before, Point? after, Statement statement, int offset, string prefix)
    {
        if (after is not { Reach: Reach.Live })
        {
            return;
        }

        foreach (Variable variable in after.Context.Differences(before.Context))
        {
            if (variable is not { Name: { } name, IsUnrestricted: false } || after.Find(name) != variable)
            {
                continue;
            }

            (GftType old, GftType now) = (before.TypeOf(variable), after.TypeOf(variable));
            bool isNew = before.Find(name) != variable;
            bool isWritten = isNew && statement is not LocalDeclaration { Type: null };
            if (!isWritten && old is not ErrorType && now is not ErrorType && Brief(old) != Brief(now))
            {
                string detail = isNew ? now.Spelling : $"{old.Spelling} >> {now.Spelling}";
                _found.Add((new StateChange(offset, $"{prefix}{name}: {Brief(now)}", detail), statement.Span.End - statement.Span.Start));
            }
        }
    }
}
