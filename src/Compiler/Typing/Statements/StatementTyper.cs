using Gft.Compiler.Diagnostics;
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
        foreach ((int index, Statement statement) in statements.Index())
        {
            body.Observer?.Before(body, statement);
            if (statement is UsingStatement { Body: null } declaration)
            {
                TranslateUsing(declaration, [.. statements.Skip(index + 1)]);
                return;
            }

            Translate(statement);
            body.Observer?.After(body, statement);
        }
    }

    /// <summary>A block, or the lone statement of a branch or a loop, in a scope of its own.</summary>
    public void Nested(Statement statement)
    {
        Scope outer = Flow.EnterBlock(statement.Span.End);
        body.Observer?.Enters(body, statement);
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

        body.MovedFields.EndStatement();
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
                For(loop);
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
                Jump(statement);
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
            case UsingStatement { Body: { } inner } disposal:
                Scope outside = Flow.EnterBlock(disposal.Span.End);
                new Using(body, disposal).Translate([inner], () => Nested(inner));
                Flow.Leave(outside, disposal.Span.LastCharacter);
                break;
            case BlockStatement:
                Nested(statement);
                break;
            default:
                throw SyntaxTree.Unknown(statement);
        }
    }

    private void TranslateUsing(UsingStatement declaration, List<Statement> rest) => new Using(body, declaration).Translate(rest, () =>
    {
        body.Observer?.After(body, declaration);
        TranslateAll(rest);
    });

    private void For(LoopStatement loop)
    {
        Scope outer = Flow.EnterBlock(loop.Span.End);
        TranslateAll(loop.Initializers);
        body.Loops.Run(loop.Span, () => TestLoop(loop.Condition), () => Nested(loop.Body), () => TranslateAll(loop.Steps));
        Flow.Leave(outer, loop.Span.LastCharacter);
    }

    private Fork TestLoop(Expression? condition) => condition is null or LiteralExpression { Value: true }
        ? new Fork(Flow.Path, Flow.Detached(Reach.Unreachable))
        : body.Conditions.Test(condition);

    private void Jump(Statement jump)
    {
        if (Flow.Scope.Loop is not { } loop)
        {
            string keyword = jump is BreakStatement ? "break" : "continue";
            string problem = Flow.Scope.FinallyDepth > 0 ? "cannot leave a `finally` block" : "is not inside a loop";
            body.Report(Code.Misplaced, jump.Span, $"`{keyword}` {problem}");
        }
        else if (jump is BreakStatement)
        {
            body.Loops.Break(loop, jump.Span);
        }
        else
        {
            body.Loops.Continue(loop, jump.Span);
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
            Flow.Resume(fork.False);
            return;
        }

        body.Joins.Meet(outer, choice.Condition.Span, then, choice.Else is null ? fork.False : Arm(fork.False, choice.Else));
    }
}
