namespace Gft.Compiler.Text;

/// <summary>The stated limits. docs/limits.md lists each, and says what a program past it gets.</summary>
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

    /// <summary>Types inside one another, whether written or inferred.</summary>
    public const int GenericDepth = 64;

    /// <summary>The characters of a type that goes inside another. They double at each level of <c>Pair&lt;T, T&gt;</c>, long before the depth is reached.</summary>
    public const int TypeSpelling = 4000;

    /// <summary>The instantiations of generic classes and functions in one program.</summary>
    public const int Instantiations = 20_000;

    /// <summary>The variables in scope at once; the CLR allows 65,535 with the temporaries.</summary>
    public const int Locals = 60_000;

    /// <summary>The parameters of one function, and the fields of one class with those that it inherits.</summary>
    public const int Parameters = 4000;

    /// <summary><c>finally</c> blocks inside one another, each of which is checked once for every way into it.</summary>
    public const int FinallyNesting = 8;

    /// <summary>Loops inside one another.</summary>
    public const int LoopNesting = 64;

    /// <summary>The times that a loop is typed again before its head stops changing.</summary>
    public const int LoopPasses = 100;

    /// <summary>
    /// The work on the edges of one function, which grows with their number times that of its objects: 1 for each variable that is
    /// released, joined or kept for a handler, and the size of each <c>finally</c> block that is run.
    /// </summary>
    public const int ExitWork = 1_000_000;

    /// <summary>What each run of a <c>finally</c> block adds to <see cref="ExitWork"/>, beside its syntax nodes.</summary>
    public const int ExitWorkOfFinally = 50;

    /// <summary>The characters of a string constant that operators build.</summary>
    public const int ConstantLength = 1 << 20;

    /// <summary>The width of a hole in an interpolated string stays below this.</summary>
    public const int Alignment = 1_000_000;

    /// <summary>The variables and temporaries that are live at one point of a compiled function.</summary>
    public const int ValuesInUse = 65_000;

    /// <summary>The exception handlers of one compiled function.</summary>
    public const int Handlers = 65_000;

    /// <summary>The counted permissions held across each step that can throw, summed over one compiled function.</summary>
    public const int HeldAcrossThrows = 2_000_000;

    /// <summary>The bytes of one assembly's strings, in UTF-16.</summary>
    public const int AssemblyText = 1 << 24;

    /// <summary>The calls in progress in the interpreter.</summary>
    public const int InterpretedCalls = 250_000;

    /// <summary>The variables and temporaries of those calls.</summary>
    public const int InterpretedVariables = 16_000_000;

    /// <summary>The calls from .NET code back into the interpreter that are in progress.</summary>
    public const int InterpretedCallbacks = 1000;

    /// <summary>The errors shown by one run.</summary>
    public const int ErrorsShown = 100;
}
