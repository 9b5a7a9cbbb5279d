using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>Types statements, by handing each form to the collaborator that has its rule.</summary>
internal sealed class StatementTyper(BodyTyper body)
{
    private Flow Flow => body.Flow;

    public void TranslateAll(IReadOnlyList<Statement> statements)
    {
        foreach (Statement statement in statements)
        {
            body.Program.Observer?.Before(body, statement);
            Translate(statement);
            body.Program.Observer?.After(body, statement);
        }
    }

    /// <summary>A block, or the lone statement of a branch or a loop, in a scope of its own.</summary>
    public void Nested(Statement statement)
    {
        Scope outer = Flow.Scope;
        Flow.Scope = outer with { End = statement.Span.End };
        body.Program.Observer?.Enters(body, statement);
        TranslateAll(statement is BlockStatement block ? block.Statements : [statement]);
        Flow.Leave(outer, statement.Span.LastCharacter);
    }

    private void Translate(Statement statement)
    {
        body.Program.Place = statement.Span;
        VariableMap<Binding> before = Flow.Context;
        switch (statement)
        {
            case LocalDeclaration declaration:
                GftType? type = declaration.Type is null ? null : body.Resolve(declaration.Type);
                body.Locals.Declare(declaration.Name, type, body.Expressions.Evaluate(declaration.Initializer, type));
                break;
            case AssignmentStatement assignment:
                new Assignments(body).Assign(assignment);
                break;
            case IncrementStatement increment:
                new Assignments(body).Increment(increment);
                break;
            case ExpressionStatement expression:
                body.Expressions.Discard(expression.Expression);
                break;
            default:
                TranslateControl(statement);
                return;
        }

        body.LettingGo.After(statement, before);
    }

    private void TranslateControl(Statement statement)
    {
        switch (statement)
        {
            case IfStatement choice:
                If(choice);
                break;
            case LoopStatement loop:
                body.Loops.For(loop);
                break;
            case ForeachStatement loop:
                new Foreach(body, loop).Translate();
                break;
            case MatchStatement match:
                new Match(body, match).Translate();
                break;
            case HoldStatement hold:
                Scope outer = Flow.Scope;
                body.Assertions.Hold(hold.Subject, hold.Type, hold.Span);
                Nested(hold.Body);
                Flow.Leave(outer, hold.Span.LastCharacter);
                break;
            case BreakStatement or ContinueStatement:
                body.Loops.Jump(statement);
                break;
            case ReturnStatement exit:
                body.Returns.Return(exit);
                break;
            case ThrowStatement raise:
                body.Exceptions.Throw(raise);
                break;
            case TryStatement attempt:
                body.Exceptions.Try(attempt);
                break;
            default:
                Nested(statement);
                break;
        }
    }

    private void If(IfStatement choice)
    {
        Scope outer = Flow.Scope;
        Fork fork = body.Conditions.Test(choice.Condition);
        Path Arm(Path start, Statement arm) => Flow.Along(start, () =>
        {
            Nested(arm);
            Flow.Leave(outer, arm.Span.LastCharacter);
        });

        Path then = Arm(fork.True, choice.Then);
        if (choice.Else is null && then.Reach == Reach.Unreachable && fork.False.Scope.Pinned == outer.Pinned)
        {
            // As in C#, what `if (!(x is T y)) return;` binds stays in scope, unless it is on loan.
            Flow.Path = fork.False;
            return;
        }

        body.Joins.Meet(outer, choice.Condition.Span, then, choice.Else is null ? fork.False : Arm(fork.False, choice.Else));
    }
}
