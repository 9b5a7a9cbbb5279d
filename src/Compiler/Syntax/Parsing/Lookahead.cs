using Gft.Compiler.Syntax.Lexing;
using static Gft.Compiler.Syntax.Parsing.GftLexer;

namespace Gft.Compiler.Syntax.Parsing;

/// <summary>The grammar's predicates: what begins at the current token.</summary>
internal sealed class Lookahead(TokenStream tokens)
{
    private const int LongestRunOfModifiers = 8;

    private readonly TypeScanner _scan = new(tokens);
    private readonly DeclaredWords _declared = new(tokens);

    public bool Touches => tokens.Previous.End == tokens.Current.Start;

    public bool IsBeforeName => tokens[Here + 1].IsName();

    public bool IsBeforeType => tokens[Here + 1].StartsType();

    public bool IsBeforeDot => Is(Here + 1, DOT);

    public bool IsBareName => tokens[Here + 1].Type is COMMA or RPAREN;

    /// <summary>After <c>out</c>: a declaration, and not a name, a field or an element.</summary>
    public bool IsOutVariable => Is(Here, VAR) || tokens.Current.IsTypeKeyword() || tokens[_scan.Type(Here)].IsName();

    public bool IsTrailingComma => Is(Here + 1, RBRACKET);

    public bool IsArraySuffix => Is(Here, LBRACKET) && Is(Here + 1, RBRACKET);

    /// <summary>In <c>x is T ? a : b</c> the question mark is an operator; only the elements of an array may be nullable there.</summary>
    public bool IsPatternSuffix => IsArraySuffix || (Is(Here + 1, LBRACKET) && Is(Here + 2, RBRACKET) && !Is(Here + 3, COLON));

    public bool IsOnceType => Is(Here, ONCE) && _scan.IsFunctionType(Here + 1);

    public bool IsOnceLambda => Is(Here, ONCE) && IsLambdaAt(Here + 1);

    public bool IsLambda => IsLambdaAt(Here) || IsOnceLambda;

    public bool IsHoldStatement => !Is(_scan.After(Here + 1), LPAREN);

    public bool IsOutArgument =>
        tokens[Here + 1].Type is VAR or THIS || (IsBeforeType && (!Is(Here + 1, LPAREN) || tokens[_scan.Type(Here + 1)].IsName()));

    public bool IsBorrowedParameter =>
        _scan.Type(Here + 1) is var end && (tokens[end].IsName() || tokens[end].Type is GREATER or CHEVRONS || IsThrownAt(end));

    public bool IsThrown => IsThrownAt(Here);

    public bool IsCatchFilter => tokens.Current.Characters is "when";

    public bool IsUsingStatement => Is(Here, USING) && (tokens[Here + 1].Type is LPAREN or VAR || IsTypeAndName(Here + 1));

    /// <summary>With no binding or arrow after it, <c>x is A | B</c> is read as an operator, and typing tells which it is.</summary>
    public bool IsPatternUnion => tokens[_scan.Alternatives(Here)] is var next && (next.IsName() || next.Type == FAT_ARROW);

    public bool IsShiftAssignment => Rest.StartsWith(">>=") || Rest.StartsWith(">>>=");

    public bool IsInterface => IsInterfaceAt(Here);

    public bool IsRelationship => IsRelationshipAt(Here);

    public bool IsContextualModifier => IsModifierAt(Here, LongestRunOfModifiers);

    /// <summary>C#'s rule: the token after the closing <c>&gt;</c> decides. But <c>a &lt; b | c &gt; (d)</c> compares.</summary>
    public bool IsTypeArguments => tokens[_scan.Arguments(Here)].Type is LPAREN or RPAREN or RBRACKET or RBRACE or HOLE_CLOSE or COLON or SEMICOLON
        or COMMA or DOT or QUESTION or EQUAL or NOT_EQUAL or BAR or CARET or AMPERSAND or AND_ALSO or OR_ELSE
        && _scan.SetsAmongArguments(Here).All(first => _declared.HasClass(first.Text));

    /// <summary>C#'s rule: the parentheses hold a type, and either that is no expression or what follows is no operator.</summary>
    public bool IsCast
    {
        get
        {
            int after = _scan.After(Here);
            if (!tokens[after].StartsOperand() || _scan.Type(Here + 1) + 1 != after)
            {
                return false;
            }

            return tokens[after].Type is not (PLUS or MINUS or LBRACKET) || !CouldBeExpression(Here + 1, after - 1);
        }
    }

    /// <summary>Any declaration but that of a local variable.</summary>
    public bool IsDeclaration =>
        IsDeclarationWord(Here) || IsContextualModifier || (IsTypeAndName(Here) && tokens[_scan.Type(Here) + 1].Type is LPAREN or LESS);

    public bool IsLocal => tokens.Current.Type switch
    {
        VAR or FULL or SHARED or PURE => true,
        _ when tokens.Current.IsTypeKeyword() && (!Is(Here, VOID) || Is(Here + 1, LPAREN)) => !IsBeforeDot,
        _ => IsTypeAndName(Here) || (_scan.Type(Here) is var end && tokens[end].IsReserved() && Is(end + 1, ASSIGN)),
    };

    private int Here => tokens.Index;

    private ReadOnlySpan<char> Rest => tokens.Current.Span.Source.Text.AsSpan(tokens.Current.Start);

    private bool Is(int index, int type) => tokens[index].Type == type;

    private bool IsThrownAt(int index) => Is(index, COMMA) && Is(index + 1, THROW);

    private bool IsLambdaAt(int index) => Is(Is(index, LPAREN) ? _scan.After(index) : index + 1, FAT_ARROW) && (Is(index, LPAREN) || tokens[index].IsName());

    private bool IsInterfaceAt(int index) =>
        Is(index, INTERFACE) && tokens[index + 1].IsName() && tokens[index + 2].Type is LBRACE or COLON or EXTENDS or LESS;

    private bool IsRelationshipAt(int index) =>
        Is(index, RELATIONSHIP) && tokens[index + 1].IsName()
        && (tokens[index + 2].Type is COLON or EXTENDS || (Is(index + 2, LPAREN) && !_declared.HasClass("relationship")));

    private bool IsDeclarationWord(int index) =>
        tokens[index].Type is ABSTRACT or CLASS or CONST or PUBLIC or PRIVATE || IsInterfaceAt(index) || IsRelationshipAt(index);

    /// <summary>C#'s own modifiers count too, so that they can be refused by name.</summary>
    private bool IsModifierAt(int index, int runLeft)
    {
        Token word = tokens[index];
        bool couldBe = word.Type is FIXED or TRANSIENT or STABLE
            || (word.Type == IDENTIFIER && (tokens[index + 1].StartsType() || tokens[index + 1].IsReserved()) && ForeignSyntax.ModifierHelp(word.Characters) is not null);
        return couldBe && (runLeft == 0 || IsDeclarationWord(index + 1) || IsTypeAndName(index + 1) || IsModifierAt(index + 1, runLeft - 1));
    }

    private bool IsTypeAndName(int start)
    {
        int name = _scan.Type(start);
        if (!tokens[name].IsName())
        {
            return false;
        }

        // `a ? b : c`, `(T) x` and a line that lacks its `;` all begin like a declaration, so more evidence is needed.
        bool isCast = Is(start, LPAREN) && _scan.After(start) == name;
        bool isDoubtful = isCast || Is(name - 1, QUESTION) || tokens[name].StartsLine;
        return !isDoubtful || Is(name + 1, ASSIGN) || (!isCast && Is(name + 1, SEMICOLON)) || IsMethodHead(name + 1);
    }

    private bool IsMethodHead(int afterName)
    {
        int parameters = Is(afterName, LESS) ? _scan.Arguments(afterName) : afterName;
        int end = Is(parameters, LPAREN) ? _scan.After(parameters) : TypeScanner.NoType;
        return Is(Is(end, LBRACKET) ? _scan.After(end) : end, LBRACE);
    }

    private bool CouldBeExpression(int start, int end)
    {
        while (Is(start, LPAREN) && _scan.After(start) == end)
        {
            (start, end) = (start + 1, end - 1);
        }

        Token first = tokens[start];
        if (end == start + 1 && first.Characters is "char" or "byte")
        {
            return _declared.HasVariable(first.Text);
        }

        return first.Type == VOID || (first.IsName() && tokens[end - 1].IsName());
    }
}
