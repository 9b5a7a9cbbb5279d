using static Gft.Compiler.Syntax.Parsing.GftLexer;

namespace Gft.Compiler.Syntax.Lexing;

/// <summary>Groups of token types.</summary>
internal static class TokenKinds
{
    public const int EndOfFile = Antlr4.Runtime.TokenConstants.EOF;

    public static bool IsReserved(this Token token) => token.Type is >= ABSTRACT and <= NONE;

    public static bool IsName(this Token token) => token.Type is >= FIXED and <= IDENTIFIER && !token.IsMissing;

    public static bool IsTypeKeyword(this Token token) => token.Type is >= INT and <= NONE;

    public static bool IsPermissionKind(this Token token) => token.Type is FULL or SHARED or PURE;

    public static bool IsOpener(this Token token) => token.Type is LPAREN or LBRACKET or LBRACE or HOLE_OPEN or INTERPOLATION_OPEN;

    public static bool IsCloser(this Token token) => token.Type is RPAREN or RBRACKET or RBRACE or HOLE_CLOSE or INTERPOLATION_CLOSE;

    public static bool EndsStatement(this Token token) => token.Type is SEMICOLON or LBRACE or RBRACE;

    public static bool StartsType(this Token token) =>
        token.IsName() || token.IsTypeKeyword() || token.IsPermissionKind() || token.Type == LPAREN;

    public static bool StartsOperand(this Token token) =>
        token.IsName() || token.Type is NUMBER or CHARACTER or TEXT or INTERPOLATION_OPEN or LPAREN or LBRACKET or PLUS or MINUS or NOT or TILDE
            or HOLD or LET or NEW or ASSERT or THIS or SUPER or NULL or TRUE or FALSE or (>= INT and <= VOID);

    /// <summary>Whether this is a word that begins a statement or a declaration, and never continues one.</summary>
    public static bool StartsItem(this Token token) =>
        token.Type is (>= ABSTRACT and <= VAR) and not (EXTENDS or ELSE or IN or CATCH or FINALLY);

    public static int CloserOf(int opener) => opener switch
    {
        LPAREN => RPAREN,
        LBRACKET => RBRACKET,
        LBRACE => RBRACE,
        HOLE_OPEN => HOLE_CLOSE,
        _ => INTERPOLATION_CLOSE,
    };
}
