namespace Gft.Compiler.Text;

/// <summary>The stated limits. A program past one of them gets GFT0003.</summary>
public static class Limits
{
    /// <summary>The size of one source file, in bytes.</summary>
    public const int FileSize = 16 * 1024 * 1024;

    /// <summary>The words, literals and symbols in one source file.</summary>
    public const int Tokens = 3_000_000;

    /// <summary>The tokens of one statement or declaration, not counting the blocks and members inside it.</summary>
    public const int StatementTokens = 250_000;

    /// <summary>Brackets of any kind inside one another: blocks, parentheses, indices and interpolations.</summary>
    public const int Nesting = 1000;

    /// <summary>The depth of the syntax tree, where each operator of a chain and each <c>else if</c> is one level.</summary>
    public const int SyntaxDepth = 20_000;

    /// <summary>The classes in one chain of parents.</summary>
    public const int HierarchyDepth = 1000;

    /// <summary>Types inside one another, whether written or made by instantiating a generic.</summary>
    public const int GenericDepth = 64;

    /// <summary>The instantiations of generic classes and functions in one program.</summary>
    public const int Instantiations = 20_000;

    /// <summary>The variables in scope at once; the CLR allows 65,535 with the temporaries.</summary>
    public const int Locals = 60_000;

    /// <summary>The parameters of one function, and the fields of one class with those that it inherits.</summary>
    public const int Parameters = 4000;

    /// <summary><c>finally</c> blocks inside one another, each of which is checked once for every way into it.</summary>
    public const int FinallyNesting = 8;

    /// <summary>The errors shown by one run.</summary>
    public const int ErrorsShown = 100;
}
