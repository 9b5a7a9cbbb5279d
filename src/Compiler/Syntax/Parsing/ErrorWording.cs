using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax.Lexing;
using Gft.Compiler.Text;
using static Gft.Compiler.Syntax.Parsing.GftParser;

namespace Gft.Compiler.Syntax.Parsing;

/// <summary>Says in plain words why the parser cannot go on at the current token.</summary>
internal sealed class ErrorWording(TokenStream tokens)
{
    private const int LongestQuote = 30;

    private readonly CommonMistakes _mistakes = new(tokens);

    private Token Found => tokens.Current;

    /// <summary>Whether the text simply stops short, so that the error belongs after what was written.</summary>
    private bool StopsShort => tokens.Index > 0 && (Found.StartsLine || Found.IsMissing);

    private Span AfterPrevious => tokens.Previous.Span with { Start = tokens.Previous.End };

    public Diagnostic ReservedWord() =>
        new Diagnostic(Code.Syntax, Found.Span, $"`{Found.Text}` is a reserved word, so it cannot be a name")
            .WithHelp($"choose another name, such as `{Found.Text}_`");

    public Diagnostic? Foreign(ParserRuleContext context) => _mistakes.ForeignConstruct(context);

    public Diagnostic Stray(ParserRuleContext list) => (list, Found.Type) switch
    {
        (MembersContext, SEMICOLON) => Error(Found.Span, "expected a field or a method, but found `;`").WithHelp("remove it"),
        (MembersContext, VAR) => Error(Found.Span, "a field cannot be declared with `var`").WithHelp("write its type, or `Dyn`"),
        (MembersContext, _) => Unexpected("a field or a method").WithHelp("statements go inside a method, or at the top level"),
        (ArmsContext, COMMA or SEMICOLON) => Error(Found.Span, $"the arms of a `match` are not separated by {Quote(Found)}").WithHelp("remove it"),
        (ArmsContext, _) => Unexpected("a class, `null` or `_`").WithHelp("`match` tests classes; compare values with `if`"),
        (_, ELSE) => Error(Found.Span, "this `else` belongs to no `if`").WithHelp("if the `if` has several statements, put them in braces"),
        (_, CATCH or FINALLY) => Error(Found.Span, $"this {Quote(Found)} belongs to no `try`"),
        (_, RPAREN or RBRACKET or RBRACE) => Error(Found.Span, $"this {Quote(Found)} closes nothing"),
        _ when Found.IsReserved() && tokens[tokens.Index + 1].Type == ASSIGN => ReservedWord(),
        _ => Unexpected("a statement"),
    };

    public Diagnostic Missing(int expected, ParserRuleContext context) => _mistakes.Recognise(expected, context) ?? (expected, context) switch
    {
        (_, NameContext name) => Expected(Describe(name)).WithHelp(name.Parent is ForeachStatementContext loop ? ShapeOf(loop) : null),
        (SEMICOLON, ForStatementContext) => Expected("`;`").WithHelp(ShapeOf(context)),
        (SEMICOLON, _) when Found.Type is RPAREN or RBRACKET && Found.Partner == Token.None => Error(Found.Span, $"this {Quote(Found)} closes nothing"),
        (SEMICOLON, _) when StopsShort || Found.Type is RBRACE or RPAREN || Found.IsReserved() || Found.IsName() => Error(AfterPrevious, "missing `;`"),
        (RPAREN or RBRACKET or GREATER, _) when OpenerIn(context) is { } opener => Unclosed(expected, opener, context),
        (ASSIGN, DeclaratorContext declarator) when Found.Type is SEMICOLON or COMMA || StopsShort =>
            Error(((Token)declarator.Start).Span, $"{Quote((Token)declarator.Start)} needs an initial value").WithHelp("every variable is declared as `Type name = value;`"),
        (LBRACE, BlockContext { Parent: MethodContext }) => Expected("a body in braces").WithHelp("a method with no body, abstract or in an interface, ends with `;`"),
        (HOLE_CLOSE, _) => Expected("`}` to end the hole"),
        (NUMBER, _) => Expected("a whole number for the width"),
        (FALSE, _) => Expected("`true` or `false`"),
        _ => Expected(Spell(expected)).WithHelp(ShapeOf(context)),
    };

    private static Diagnostic Error(Span span, string message) => new(Code.Syntax, span, message);

    private static string Spell(int type) => $"`{DefaultVocabulary.GetLiteralName(type)?.Trim('\'')}`";

    private static string Quote(Token token) => token.Type switch
    {
        TokenKinds.EndOfFile => "the end of the file",
        TEXT or INTERPOLATION_OPEN => "a string",
        _ => token.Characters.Length > LongestQuote ? $"`{token.Characters[..LongestQuote]}…`" : $"`{token.Text}`",
    };

    private static string Describe(NameContext name) => name.Parent switch
    {
        PrimaryContext => "an expression",
        SubjectContext => "a variable or `this`",
        QualifiedNameContext { Parent: DirectiveContext } => "the name of a namespace",
        QualifiedNameContext { Parent.Parent: SimpleTypeContext { ChildCount: 1 } type } => type.Parent.Parent is ParameterContext { ChildCount: 1 } ? "a parameter" : "a type",
        QualifiedNameContext => "the name of a class",
        _ => "a name",
    };

    private static string? ShapeOf(ParserRuleContext context) => context switch
    {
        IfStatementContext or WhileStatementContext or MatchStatementContext => $"write `{context.Start.Text} (…)`, with parentheses",
        ForStatementContext => "write `for (int i = 0; i < n; i++)` or `foreach (var x in items)`",
        ForeachStatementContext => "write `foreach (var x in items)`",
        ArmContext => "an arm is written `State => statement`",
        LetContext => "write `let name : Type = value in body`; a variable is declared as `var name = value;`",
        HeldContext => "write `hold[name : Type] { … }`",
        AssertionContext => "write `assert<Type>(name)`",
        BecomesContext => "a change of state is written `Before >> After`",
        OutcomeContext or ReceiverContext => "write `[Before >> true: A, false: B]`",
        RelationshipContext => "write `relationship Name (From, To) { … }`",
        ArgumentsContext => "the arguments go in parentheses, even if there are none",
        ConstantContext => "write `const int Size = 8;`",
        _ => null,
    };

    private static Token? OpenerIn(ParserRuleContext context) =>
        context.children?.OfType<ITerminalNode>().Select(node => (Token)node.Symbol).LastOrDefault(token => token.IsOpener() || token.Type == LESS);

    private Diagnostic Unclosed(int closer, Token opener, ParserRuleContext context)
    {
        string alternative = context switch
        {
            ArgumentsContext or ArrayContext when context.ChildCount == 1 => "an expression or ",
            ParametersContext when context.ChildCount == 1 => "a parameter or ",
            ArgumentsContext or ParametersContext or ArrayContext or TypeArgumentsContext or TypeParametersContext => "`,` or ",
            _ => "",
        };
        return opener.Partner != Token.None || (opener.Type == LESS && Found.Type != SEMICOLON && !StopsShort)
            ? Expected(alternative + Spell(closer)).WithHelp(context is AssertionContext ? ShapeOf(context) : null)
            : Error(AfterPrevious, $"missing {Spell(closer)}").WithLabel(opener.Span, $"this {Quote(opener)} is never closed");
    }

    private Diagnostic Expected(string what) => StopsShort ? Error(AfterPrevious, $"expected {what} after {Quote(tokens.Previous)}") : Unexpected(what);

    private Diagnostic Unexpected(string what) => Error(Found.Span, $"expected {what}, but found {Quote(Found)}");
}
