using Antlr4.Runtime.Tree;
using Gft.Compiler.Syntax.Lexing;
using Gft.Compiler.Text;
using static Gft.Compiler.Syntax.Parsing.GftParser;

namespace Gft.Compiler.Syntax.Building;

/// <summary>Builds expressions. <paramref name="buildBlock"/> is for the bodies of lambdas.</summary>
internal sealed class ExpressionBuilder(SyntaxErrors errors, TypeBuilder types, Func<BlockContext, BlockStatement> buildBlock)
{
    private readonly NumberLiterals _numbers = new(errors);
    private readonly TextLiterals _texts = new(errors);

    public static Expression Subject(SubjectContext subject) =>
        subject.name() is null ? new ThisExpression(subject.Span()) : new NameExpression(subject.Span(), subject.name().Identifier().Text, []);

    public Expression? Optional(ExpressionContext? expression) => expression is null ? null : Expression(expression);

    public Expression Expression(ExpressionContext expression)
    {
        Expression left = Operation((OperationContext)expression.GetChild(0));
        return expression.GetChild(expression.ChildCount - 1) switch
        {
            ExpressionContext value => new SwapExpression(expression.Span(), left, Expression(value)),
            UpdateContext update => new UpdateExpression(expression.Span(), left, types.Named(update.namedType()), Arguments(update.arguments())),
            _ => left,
        };
    }

    public Expression Operand(OperandContext operand) => operand.GetChild(0) switch
    {
        PrimaryContext primary => WithSuffixes(Primary(primary), operand),
        LambdaContext lambda => Lambda(lambda),
        LetContext let => new LetExpression(let.Span(), let.name().Identifier(), types.Type(let.type()), Expression(let.expression(0)), Expression(let.expression(1))),
        _ when operand.type() is { } type => new CastExpression(operand.Span(), types.Type(type), Operand(operand.operand())),
        _ => Unary(operand),
    };

    private Expression Operation(OperationContext operation)
    {
        if (operation.ChildCount == 1)
        {
            return Operand((OperandContext)operation.GetChild(0));
        }

        Expression chain = new OperatorChain(operation, this, types, errors).Build();
        return operation.GetChild(operation.ChildCount - 1) is OperationContext otherwise
            ? new ConditionalExpression(operation.Span(), chain, Expression(operation.expression()), Operation(otherwise))
            : chain;
    }

    private Expression Unary(OperandContext unary)
    {
        OperandContext operand = unary.operand();
        if (unary.Start.Type == MINUS && operand.Start == operand.Stop && operand.Start.Type == NUMBER && NumberLiterals.Least(operand.First()) is { } least)
        {
            return new LiteralExpression(unary.Span(), least);
        }

        UnaryOperator op = unary.Start.Type switch
        {
            PLUS => UnaryOperator.Plus,
            MINUS => UnaryOperator.Negate,
            NOT => UnaryOperator.Not,
            _ => UnaryOperator.Complement,
        };
        return new UnaryExpression(unary.Span(), op, Operand(operand));
    }

    private Expression WithSuffixes(Expression target, OperandContext operand)
    {
        for (int i = 1; i < operand.ChildCount; i++)
        {
            SuffixContext suffix = (SuffixContext)operand.GetChild(i);
            Span span = operand.Through(suffix);
            target = suffix.Start.Type switch
            {
                LPAREN => new CallExpression(span, target, Arguments(suffix.arguments())),
                LBRACKET => new IndexExpression(span, target, suffix.Map<ExpressionContext, Expression>(Expression)),
                LINKS => new LinksExpression(span, target, suffix.name().Identifier()),
                _ => new MemberExpression(span, target, suffix.name().Identifier(), types.Arguments(suffix.typeArguments())),
            };
        }

        return target;
    }

    private Expression Primary(PrimaryContext primary) => primary.GetChild(0) switch
    {
        NameContext name => new NameExpression(primary.Span(), name.Identifier().Text, types.Arguments(primary.GetChild(1) as TypeArgumentsContext)),
        ArrayContext array => new ArrayLiteral(array.Span(), array.Map<ExpressionContext, Expression>(Expression)),
        InterpolationContext text => Interpolation(text),
        CreationContext creation => Creation(creation),
        AssertionContext assertion => new AssertExpression(assertion.Span(), types.Type(assertion.type()), Subject(assertion.subject())),
        HeldContext held => new HoldExpression(primary.Span(), Subject(held.subject()), types.Type(held.type()), Expression(primary.expression())),
        _ => primary.Start.Type == LPAREN ? Expression(primary.expression()) : Word(primary.First()),
    };

    private Expression Word(Token token) => token.Type switch
    {
        NUMBER => new LiteralExpression(token.Span, _numbers.Value(token)),
        TEXT => new LiteralExpression(token.Span, _texts.String(token)),
        CHARACTER => new LiteralExpression(token.Span, _texts.Character(token)),
        TRUE or FALSE => new LiteralExpression(token.Span, token.Type == TRUE),
        NULL => new NullExpression(token.Span),
        VOID => new VoidExpression(token.Span),
        THIS => new ThisExpression(token.Span),
        SUPER => new SuperExpression(token.Span),
        _ => new NameExpression(token.Span, token.Text, []),
    };

    private Expression[] Arguments(ArgumentsContext arguments) => arguments.Map<ArgumentContext, Expression>(argument =>
        argument.GetChild(0) is OutArgumentContext output ? Output(output) : Expression(argument.expression()));

    private OutArgument Output(OutArgumentContext output)
    {
        if (output.operand() is not { } written)
        {
            return new OutArgument(output.Span(), Declares: true, types.Optional(output.type()), output.name().Identifier());
        }

        Expression target = Operand(written);
        Identifier name = new(target.Span, target is NameExpression plain ? plain.Name : target.Span.Text);
        return new OutArgument(output.Span(), Declares: false, null, name) { Target = name.Text == "_" ? null : target };
    }

    private Expression Creation(CreationContext creation)
    {
        TypeSyntax type = types.Type(creation.type());
        if (creation.arguments() is not { } arguments)
        {
            return new NewArrayExpression(creation.Span(), types.WithSuffixes(type, creation), Expression(creation.expression()));
        }

        if (type is not (NamedTypeSyntax or KeywordTypeSyntax { Keyword: "string" }))
        {
            errors.ReportIfIntact(creation.Span(), "`new` needs the plain name of a class", "write `new C(…)` for an object, or `new T[n]` for an array");
            type = new NamedTypeSyntax(type.Span, [new Identifier(type.Span, "")], []);
        }

        return new NewExpression(creation.Span(), type, Arguments(arguments));
    }

    private LambdaExpression Lambda(LambdaContext lambda)
    {
        ParameterSyntax[] parameters = lambda.name() is { } name ? [new(name.Span(), false, null, null, name.Identifier())] : types.Parameters(lambda.parameters());
        SyntaxNode body = lambda.block() is { } block ? buildBlock(block) : Expression(lambda.expression());
        return new LambdaExpression(lambda.Span(), lambda.ONCE() is not null, parameters, body);
    }

    private InterpolatedString Interpolation(InterpolationContext text)
    {
        bool isVerbatim = text.First().Characters.Contains('@');
        List<InterpolationPart> parts = [];
        foreach (object part in text.children)
        {
            if (part is HoleContext hole)
            {
                Span? format = hole.FORMAT()?.Token().Span;
                string? decoded = format is { } written ? _texts.Decode(written with { Start = written.Start + 1 }, isVerbatim, isInterpolated: false) : null;
                parts.Add(new InterpolationPart(hole.Span(), Expression(hole.expression()), Alignment(hole), decoded));
            }
            else if (part is ITerminalNode { Symbol: Token { Type: INTERPOLATION_TEXT, Span: var span } })
            {
                parts.Add(new InterpolationPart(span, new LiteralExpression(span, _texts.Decode(span, isVerbatim, isInterpolated: true)), 0, null));
            }
        }

        return new InterpolatedString(text.Span(), parts);
    }

    private int Alignment(HoleContext hole)
    {
        if (hole.NUMBER()?.Token() is not { IsMissing: false } number)
        {
            return 0;
        }

        if (_numbers.Value(number) is int width and < Limits.Alignment)
        {
            return hole.MINUS() is null ? width : -width;
        }

        errors.ReportIfIntact(number.Span, $"a width must be a whole number below {Limits.Alignment}");
        return 0;
    }
}
