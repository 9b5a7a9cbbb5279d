using Antlr4.Runtime;
using Gft.Compiler.Syntax.Parsing;
using Gft.Compiler.Text;
using static Gft.Compiler.Syntax.Parsing.GftParser;

namespace Gft.Compiler.Syntax.Building;

/// <summary>Builds statements.</summary>
internal sealed class StatementBuilder
{
    private readonly SyntaxErrors _errors;
    private readonly TypeBuilder _types;

    public StatementBuilder(SyntaxErrors errors, TypeBuilder types)
    {
        (_errors, _types) = (errors, types);
        Expressions = new ExpressionBuilder(errors, types, Block);
    }

    public ExpressionBuilder Expressions { get; }

    public BlockStatement Block(BlockContext block) => new(block.Span(), block.Map<BuiltItem, Statement>(item => (Statement)item.Node));

    public Statement Statement(StatementContext statement)
    {
        Span span = statement.Span();
        return statement.GetChild(0) switch
        {
            EffectContext effect => Effect(span, effect),
            VariablesContext variables => Local(span, variables),
            BlockContext block => Block(block),
            IfStatementContext test => new IfStatement(
                span, Expressions.Expression(test.expression()), Statement(test.statement(0)), test.statement(1) is { } otherwise ? Statement(otherwise) : null),
            WhileStatementContext loop => new LoopStatement(span, [], Expressions.Expression(loop.expression()), [], Statement(loop.statement())),
            ForStatementContext loop => For(loop),
            ForeachStatementContext loop => new ForeachStatement(
                span, _types.Optional(loop.type()), loop.name().Identifier(), Expressions.Expression(loop.expression()), Statement(loop.statement())),
            MatchStatementContext match => new MatchStatement(span, Expressions.Expression(match.expression()), match.arms().Map<ArmContext, MatchArm>(Arm)),
            TryStatementContext attempt => Try(attempt),
            UsingStatementContext disposal => Using(disposal),
            JumpContext jump => Jump(jump),
            HeldContext held => new HoldStatement(span, ExpressionBuilder.Subject(held.subject()), _types.Type(held.type()), Block(statement.block())),
            _ => new BlockStatement(span, []),
        };
    }

    private LocalDeclaration Local(Span span, VariablesContext variables)
    {
        if (variables.declarator(1) is { } second)
        {
            _errors.ReportIfIntact(span with { Start = second.Span().Start }, "each variable needs a declaration of its own", "write `int a = 1; int b = 2;`");
        }

        return Declarator(span, _types.Optional(variables.type()), variables.declarator(0));
    }

    private LocalDeclaration Declarator(Span span, TypeSyntax? type, DeclaratorContext declarator) =>
        new(span, type, declarator.name().Identifier(), Expressions.Expression(declarator.expression()));

    private Statement Effect(Span span, EffectContext effect)
    {
        if (effect.GetChild(0) is not ExpressionContext first)
        {
            return new IncrementStatement(span, Expressions.Operand(effect.operand()), Step(effect.Start));
        }

        Expression target = Expressions.Expression(first);
        return effect.GetChild(1) switch
        {
            null => new ExpressionStatement(span, target),
            AssignmentOperatorContext op => new AssignmentStatement(span, target, Compound(op), Expressions.Expression(effect.expression(1))),
            _ => new IncrementStatement(span, target, Step(effect.Stop)),
        };
    }

    private static BinaryOperator Step(IToken token) => token.Type == INCREMENT ? BinaryOperator.Add : BinaryOperator.Subtract;

    private BinaryOperator? Compound(AssignmentOperatorContext op) =>
        op.Start.Type == ASSIGN ? null : OperatorChain.Operator(op.Span() with { End = op.Span().End - 1 }, _errors);

    private LoopStatement For(ForStatementContext loop)
    {
        Statement[] initializers = Effects(loop.first);
        if (loop.variables() is { } variables)
        {
            TypeSyntax? type = _types.Optional(variables.type());
            initializers = variables.Map<DeclaratorContext, Statement>(declarator =>
                Declarator(declarator == variables.declarator(0) ? variables.Through(declarator) : declarator.Span(), type, declarator));
        }

        return new LoopStatement(loop.Span(), initializers, Expressions.Optional(loop.expression()), Effects(loop.steps), Statement(loop.statement()));
    }

    private Statement[] Effects(EffectsContext? effects) => effects.Map<EffectContext, Statement>(effect => Effect(effect.Span(), effect));

    private MatchArm Arm(ArmContext arm) => new(arm.Span(), _types.Pattern(arm.pattern()), Statement(arm.statement()));

    private TryStatement Try(TryStatementContext attempt)
    {
        if (attempt.ChildCount == 2)
        {
            _errors.ReportIfIntact(attempt.Span(), "a `try` needs a `catch` or a `finally`");
        }

        CatchClause[] catches = attempt.Map<CatchClauseContext, CatchClause>(Catch);
        return new TryStatement(attempt.Span(), Block(attempt.block(0)), catches, attempt.block(1) is { } last ? Block(last) : null);
    }

    private CatchClause Catch(CatchClauseContext clause) =>
        new(clause.Span(), _types.Optional(clause.type()), clause.name()?.Identifier(), Block(clause.block()))
        {
            Filter = Expressions.Optional(clause.catchFilter()?.expression()),
        };

    private UsingStatement Using(UsingStatementContext disposal)
    {
        Statement resource = disposal.variables() is { } variables
            ? Local(variables.Span(), variables)
            : new ExpressionStatement(disposal.expression().Span(), Expressions.Expression(disposal.expression()));
        Statement? body = disposal.statement() is { } inner ? Statement(inner) : null;
        if (body is null && disposal.Parent.Parent is not ItemContext)
        {
            _errors.ReportIfIntact(disposal.Span(), "this `using` would dispose of its variable at once", "put it in a block");
        }

        return new UsingStatement(disposal.Span(), resource, body);
    }

    private Statement Jump(JumpContext jump) => jump.Start.Type switch
    {
        BREAK => new BreakStatement(jump.Span()),
        CONTINUE => new ContinueStatement(jump.Span()),
        RETURN => new ReturnStatement(jump.Span(), Expressions.Optional(jump.expression())),
        _ => new ThrowStatement(jump.Span(), Expressions.Optional(jump.expression())),
    };
}
