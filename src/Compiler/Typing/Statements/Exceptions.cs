using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>
/// <c>throw</c>, <c>try</c>, <c>catch</c> and <c>finally</c>. An exception can come at any point of the guarded code, so in a handler
/// each variable that the code mentions is <c>Dyn</c>, and the others are demoted.
/// </summary>
internal sealed class Exceptions(BodyTyper body)
{
    private Flow Flow => body.Flow;

    private GftType Exception => body.Program.References.Exception;

    public void Throw(ThrowStatement raise)
    {
        Variable? thrown = raise.Value is null ? Flow.Scope.Caught : body.Operands.TakeLast(body.Expressions.Evaluate(raise.Value), Exception, new Need(raise.Span, "`throw`"));
        if (thrown is null)
        {
            body.Report(Code.Misplaced, raise.Span, "`throw;` throws the caught exception again, so it belongs in a `catch` block");
        }

        Flow.Terminate(thrown is null ? new Unreachable(raise.Span) : new Throw(raise.Span, thrown, IsRethrow: raise.Value is null));
    }

    public void Try(TryStatement attempt)
    {
        Span keyword = attempt.Span.FirstWord;
        body.Program.RequirePractical(keyword, "`try`");
        void Guarded()
        {
            if (attempt.Catches.Count == 0)
            {
                body.Statements.Nested(attempt.Body);
            }
            else
            {
                TryCatch(attempt, keyword);
            }
        }

        if (attempt.Finally is not { } last)
        {
            Guarded();
        }
        else if (Flow.Scope.FinallyDepth == Limits.FinallyNesting)
        {
            body.Report(Code.PastLimit, keyword, $"`finally` blocks can nest at most {Limits.FinallyNesting} deep");
        }
        else
        {
            int work = Limits.ExitWorkOfFinally + last.Descendants().Count();
            TryFinally(keyword, [attempt.Body, .. attempt.Catches], Guarded, () => Finally(last, work));
        }
    }

    /// <summary>Runs <paramref name="last"/> on every way out of <paramref name="guarded"/>, and types it once for each.</summary>
    /// <param name="code">The source of what is guarded.</param>
    public void TryFinally(Span span, IEnumerable<SyntaxNode> code, Action guarded, Action last)
    {
        Scope outer = Flow.Scope;
        (Path thrown, Variable exception) = body.Handlers.Guard(span, Changeable(code), last);
        guarded();
        Flow.Leave(outer, span);
        Path after = Flow.Path;
        Flow.Resume(thrown);
        last();
        Flow.Terminate(new Throw(span, exception, IsRethrow: true));
        Flow.Resume(after);
    }

    private void Finally(BlockStatement block, int work)
    {
        if (Flow.AffordsExit(work, block.Span))
        {
            Flow.InFinally(() => body.Statements.Nested(block));
        }
    }

    private void TryCatch(TryStatement attempt, Span keyword)
    {
        Scope outer = Flow.Scope;
        (Path thrown, Variable exception) = body.Handlers.Guard(keyword, Changeable([attempt.Body]), () => { });
        body.Statements.Nested(attempt.Body);
        List<Path> ends = [Flow.Path];
        Flow.Resume(thrown);
        foreach (CatchClause clause in attempt.Catches)
        {
            GftType type = CaughtType(clause);
            Fork fork = type == Exception
                ? new Fork(Flow.Path, Flow.Detached(Reach.Unreachable))
                : Flow.Branch((whenTrue, whenFalse) => new TestType(clause.Span, exception, type, whenTrue, whenFalse));
            ends.Add(Flow.Along(fork.True, () => Catch(clause, exception, type)));
            Flow.Resume(fork.False);
        }

        Flow.Terminate(new Throw(keyword, exception, IsRethrow: true));
        body.Joins.Meet(outer, keyword, ends);
    }

    private GftType CaughtType(CatchClause clause)
    {
        GftType type = clause.Type is null ? Exception : body.Resolve(clause.Type);
        if (clause.Type is null || type.IsSubtypeOf(Exception))
        {
            return type;
        }

        body.Report(Code.TypeMismatch, clause.Type.Span, $"`{type}` is not an exception, so it cannot be caught");
        return GftType.Error;
    }

    private void Catch(CatchClause clause, Variable exception, GftType type)
    {
        Flow.EnterCatch(exception);
        if (clause.Name is { } name)
        {
            Operand caught = type is ErrorType ? Flow.Failed(name.Span) : Flow.Compute(type, name.Span, result => new Copy(name.Span, result, exception, Exception, type));
            body.Locals.Declare(name, type, caught).ScopeEnd = clause.Body.Span.End;
        }

        body.Statements.Nested(clause.Body);
    }

    // An object variable that the code names at all; a value only if the code assigns it, which undoes what tests have shown.
    private IEnumerable<Variable> Changeable(IEnumerable<SyntaxNode> code)
    {
        foreach (SyntaxNode node in code.SelectMany(part => part.Descendants()))
        {
            (string? name, bool assigns) = node switch
            {
                ThisExpression or SuperExpression => (Parameter.ReceiverName, false),
                NameExpression use => (body.Places.IsImplicitMember(use.Name) ? Parameter.ReceiverName : use.Name, false),
                AssignmentStatement { Target: NameExpression target } => (target.Name, true),
                OutArgument target => (target.Name.Text, true),
                _ => (null, false),
            };
            if (name is not null && body.Locals.Find(name) is { Variable: var variable } && (assigns || !variable.IsUnrestricted))
            {
                yield return variable;
            }
        }
    }
}
