using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary><c>throw</c>, <c>try</c>, <c>catch</c> and <c>finally</c>. What is known in a handler is for <see cref="Handlers"/> to say.</summary>
internal sealed class Exceptions(BodyTyper body)
{
    private Flow Flow => body.Flow;

    private GftType Exception => body.Program.References.Exception;

    private ExplicitThrows Throws => field ??= new(body, body.Returns.GoesBack);

    public void Throw(ThrowStatement raise)
    {
        (Variable? thrown, GftType type) = (Flow.Scope.Caught, Exception);
        if (raise.Value is not null)
        {
            Operand value = body.Expressions.Evaluate(raise.Value);
            type = body.Moves.TypeOf(value) is ClrType known ? known : Exception;
            thrown = body.Operands.TakeLast(value, Exception, new Need(raise.Span, "`throw`"));
        }

        if (thrown is null)
        {
            body.Report(Code.Misplaced, raise.Span, "`throw;` throws the caught exception again, so it belongs in a `catch` block");
        }

        Throws.Raise(raise.Span, type, isExact: raise.Value is NewExpression);
        Flow.Terminate(thrown is null ? new Unreachable(raise.Span) : new Throw(raise.Span, thrown, IsRethrow: raise.Value is null));
    }

    public void Try(TryStatement attempt)
    {
        Span keyword = attempt.Span.FirstWord;
        body.Program.RequirePractical(keyword, "`try`");
        body.Work.HasTry = true;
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
            TryFinally(keyword, [attempt.Body, .. attempt.Catches], Guarded, _ => Finally(last, work));
        }
    }

    /// <summary>Runs <paramref name="last"/> on every way out of <paramref name="guarded"/>, and types it once for each.</summary>
    /// <param name="code">The source of what is guarded.</param>
    /// <param name="last">Is given the place of the exit.</param>
    /// <param name="usesVariables">False if <paramref name="last"/> looks at no object of the program.</param>
    public void TryFinally(Span span, IEnumerable<SyntaxNode> code, Action guarded, Action<Span> last, bool usesVariables = true)
    {
        Scope outer = Flow.Scope;
        Guard guard = body.Handlers.Enter(span, Changeable(code), last, usesVariables);
        guarded();
        Flow.Leave(outer, span);
        Path after = Flow.Path;

        body.Handlers.Arrive(guard);
        if (Flow.Reach >= guard.Entry.Reach)
        {
            last(span);
            Throws.PassOn(guard.Exception, span);
            Flow.Terminate(new Throw(span, guard.Exception, IsRethrow: true));
        }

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
        Guard guard = body.Handlers.Enter(keyword, Changeable([attempt.Body]), _ => { });
        Variable exception = guard.Exception;
        body.Statements.Nested(attempt.Body);
        List<Path> ends = [Flow.Path];

        body.Handlers.Arrive(guard);
        foreach (CatchClause clause in attempt.Catches)
        {
            GftType type = CaughtType(clause);
            Throws.Catch(exception, type);
            Fork fork = type == Exception
                ? new Fork(Flow.Path, Flow.Detached(Reach.Unreachable))
                : Flow.Branch((whenTrue, whenFalse) => new TestType(clause.Span, exception, type, whenTrue, whenFalse));
            fork = fork with { True = Flow.Along(fork.True, () => Bind(clause, exception, type)) };
            fork = clause.Filter is { } filter ? Filter(fork, filter, outer) : fork;
            ends.Add(Flow.Along(fork.True, () => body.Statements.Nested(clause.Body)));
            Flow.Resume(fork.False);
        }

        Throws.PassOn(exception, keyword);
        Flow.Terminate(new Throw(keyword, exception, IsRethrow: true));
        body.Joins.Meet(outer, keyword, ends);
    }

    // As in C#, an exception inside a filter counts as false.
    private Fork Filter(Fork caught, Expression filter, Scope outer)
    {
        body.Work.NeedsPrecision = true;
        Flow.Resume(caught.True);
        Guard guard = body.Handlers.Enter(filter.Span, Changeable([filter]), _ => { });
        Fork passed = body.Conditions.Test(filter);
        Path accepted = Flow.Along(passed.True, () => Flow.LeaveGuarded(guard.Outside, filter.Span));

        body.Handlers.Arrive(guard);
        body.Joins.Meet(outer, filter.Span, caught.False, passed.False, Flow.Path);
        return new Fork(accepted, Flow.Path);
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

    private void Bind(CatchClause clause, Variable exception, GftType type)
    {
        Flow.EnterCatch(exception);
        if (clause.Name is { } name)
        {
            Operand caught = type is ErrorType ? Flow.Failed(name.Span) : Flow.Compute(type, name.Span, result => new Copy(name.Span, result, exception, Exception, type));
            body.Locals.Declare(name, type, caught).ScopeEnd = clause.Body.Span.End;
        }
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
