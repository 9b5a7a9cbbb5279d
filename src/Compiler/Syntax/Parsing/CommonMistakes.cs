using Antlr4.Runtime;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax.Lexing;
using Gft.Compiler.Text;
using static Gft.Compiler.Syntax.Parsing.GftParser;

namespace Gft.Compiler.Syntax.Parsing;

/// <summary>Recognises, where the parser is stuck, the habits that people bring from other languages.</summary>
internal sealed class CommonMistakes(TokenStream tokens)
{
    private Token Found => tokens.Current;

    private Token Previous => tokens.Previous;

    private Token Next => tokens[tokens.Index + 1];

    public Diagnostic? Recognise(int expected, ParserRuleContext context) =>
        ComparisonWithNegative(context) ?? ForeignConstruct(context) ?? ForeignWord() ?? InDeclaration(expected, context) ?? InExpression(expected, context);

    /// <summary>A statement or declaration that is known by its first word, such as <c>switch</c>.</summary>
    public Diagnostic? ForeignConstruct(ParserRuleContext context)
    {
        while (context is not (StatementContext or MemberContext or ArmContext or DirectiveContext) && context.Parent is ParserRuleContext parent)
        {
            context = parent;
        }

        Token first = (Token)context.Start;
        Token second = tokens[first.TokenIndex + 1];
        if (ForeignSyntax.ConstructHelp(first.Characters) is { } help && second.Type is not (ASSIGN or DOT or COMPOUND_ASSIGN))
        {
            return Error(first.Span, $"GFT has no `{first.Text}`", help);
        }

        return (first.Type, Found.Type) switch
        {
            (USING, _) when Found.Type == ASSIGN || second.Characters is "static" => Error(first.Span, "`using` takes only the name of a namespace", "write `using A.B;`"),
            (NAMESPACE, LBRACE) => Error(Found.Span, "a namespace has no braces", "write `namespace A.B;`, which holds for the whole file"),
            (_, LBRACE) when context is MemberContext member && member.name() is { Stop: var name } && name == Previous =>
                Error(Found.Span, "GFT has no properties", "declare a field, or a method with `()`"),
            (IDENTIFIER, LBRACE) when context is StatementContext && second.Type == LPAREN && second.Partner == Previous.TokenIndex && !Found.StartsLine =>
                Error(first.Span, $"`{first.Text}` has a body but no return type", $"to declare a function, write `void {first.Text}(…)`"),
            _ => null,
        };
    }

    private static Diagnostic Error(Span span, string message, string? help) => new Diagnostic(Code.Syntax, span, message).WithHelp(help);

    private static UpdateContext? UpdateAround(RuleContext context) => context switch
    {
        UpdateContext update => update,
        NameContext or QualifiedNameContext or NamedTypeContext or ArgumentsContext { ChildCount: 0 } => UpdateAround(context.Parent),
        _ => null,
    };

    private Diagnostic? ComparisonWithNegative(ParserRuleContext context)
    {
        if (UpdateAround(context)?.Start is not Token { Characters: "<-" } arrow)
        {
            return null;
        }

        (Token left, Token right) = (tokens[arrow.TokenIndex - 1], tokens[arrow.TokenIndex + 1]);
        bool isOperand = right.Type is NUMBER or LPAREN || (right.IsName() && right.Start == arrow.End && !char.IsUpper(right.Characters[0]));
        string comparison = $"{(left.IsName() || left.Type == NUMBER ? left.Text : "…")} < -{(right.Type == LPAREN ? "(…)" : right.Text)}";
        return isOperand ? Error(arrow.Span, "`<-` changes the state of an object, so a class and its arguments must follow", $"to compare, write `{comparison}`") : null;
    }

    private Diagnostic? ForeignWord()
    {
        foreach (Token word in (Token[])[Found, Previous, tokens[tokens.Index - 2]])
        {
            bool isSuspect = !Found.StartsLine && (word == Found || Found.Type == NULL || tokens[word.TokenIndex + 1].StartsType());
            if (isSuspect && ForeignSyntax.OperatorHelp(word.Characters) is { } help)
            {
                return Error(word.Span, $"GFT has no `{word.Text}`", help);
            }
        }

        return null;
    }

    private Diagnostic? InDeclaration(int expected, ParserRuleContext context) => (context, Found.Type) switch
    {
        (NameContext { Parent: MemberContext { Parent.Parent.Parent: ClassDeclarationContext owner } }, LPAREN) when Previous.IsName() =>
            Previous.Text == owner.name().GetText()
                ? Error(Previous.Span, "a class cannot declare a constructor", $"`new {Previous.Text}(…)` takes every field in order; write a function for anything more")
                : Error(Previous.Span, $"`{Previous.Text}` needs a return type", $"write `void {Previous.Text}(…)`; statements go inside a method"),
        (BlockContext { Parent: MethodContext }, FAT_ARROW) => Error(Found.Span, "the body of a method is a block", "write `{ return …; }`"),
        (ParametersContext, ASSIGN) => Error(Found.Span, "a parameter cannot have a default value", "pass the value at each call"),
        (NameContext { Parent: ParameterContext }, ASSIGN) => Error(Found.Span, "a parameter cannot have a default value", "pass the value at each call"),
        (NameContext { Parent: ParameterContext }, COLON) => Error(Found.Span, "the type of a parameter comes before its name", "write `Type name`"),
        (ReceiverContext or NameContext { Parent: ParameterContext }, THIN_ARROW or FAT_ARROW) =>
            Error(Found.Span, $"a change of state is written with `>>`, not `{Found.Text}`", "write `Before >> After`"),
        (NameContext { Parent: ParameterContext or MemberContext } or ParametersContext, STAR) =>
            Error(Found.Span, "GFT has no pointers", "use an array, or an object with a field"),
        (MemberContext, COMMA) => Error(Found.Span, "each field needs a declaration of its own", "write `int a; int b;`"),
        (DeclaratorContext, COLON) => Error(Found.Span, "the type of a variable comes before its name", "write `Type name = value;`"),
        (DeclaratorContext or MemberContext, LBRACKET) when expected is ASSIGN or SEMICOLON =>
            Error(Found.Span, "the brackets of an array follow its type", "write `int[] a = new int[n];`"),
        _ => null,
    };

    private Diagnostic? InExpression(int expected, ParserRuleContext context)
    {
        bool wantsOperand = context is NameContext { Parent: PrimaryContext };
        bool wantsEnd = expected is SEMICOLON or RPAREN or RBRACKET or HOLE_CLOSE or COLON && !Found.StartsLine
            && context is not (ParametersContext or ReceiverContext or HeldContext or LetContext or DirectiveContext or FunctionTypeContext);
        return Found.Type switch
        {
            ASSIGN when wantsOperand && Previous.Type is EQUAL or NOT_EQUAL => Error(Previous.Span.To(Found.Span), $"GFT has no `{Previous.Text}=`", $"write `{Previous.Text}`"),
            ASSIGN when wantsEnd => Error(Found.Span, "`=` assigns, and an assignment cannot be part of an expression", "to compare, write `==`; to assign, use a statement of its own"),
            COMPOUND_ASSIGN or INCREMENT or DECREMENT when wantsEnd || wantsOperand =>
                Error(Found.Span, $"`{Found.Text}` cannot be part of an expression", "change the variable in a statement of its own"),
            COLON when context is ArgumentsContext && Previous.IsName() && wantsEnd =>
                Error(Previous.Span.To(Found.Span), "GFT has no named arguments", "pass the arguments in order"),
            DOT when wantsOperand && Previous.Type == QUESTION => Error(Previous.Span.To(Found.Span), "GFT has no `?.`", "test first: `if (x != null) …`"),
            FORMAT when expected == COLON => Error(Found.Span with { End = Found.Start + 1 }, "in a hole, `:` begins the format", "put the conditional in parentheses: `{(a ? b : c)}`"),
            LBRACE when (wantsOperand && Previous.Type == ASSIGN && !Found.StartsLine) || (context.Parent is CreationContext && Previous.Type == RBRACKET) =>
                Error(Found.Span, "the elements of an array go in square brackets", "write `[1, 2, 3]`"),
            LBRACE when context.Parent is CreationContext && expected == LPAREN => Error(Found.Span, "GFT has no object initialisers", "pass the fields in order: `new C(a, b)`"),
            THROW when wantsOperand && !Found.StartsLine => Error(Found.Span, "`throw` is a statement, not an expression", "write `if (…) throw …;`"),
            _ when (wantsOperand || context is ArgumentsContext { ChildCount: 1 }) && Found.IsReserved() && !Found.StartsLine && Next.Type is RPAREN or SEMICOLON or COMMA =>
                Error(Found.Span, $"`{Found.Text}` is a {(Found.IsTypeKeyword() ? "type" : "reserved word")}, not a value", null),
            _ => null,
        };
    }
}
