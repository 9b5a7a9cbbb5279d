namespace Gft.Compiler.Syntax.Parsing;

/// <summary>What to write in place of the words that C# has and GFT lacks.</summary>
internal static class ForeignSyntax
{
    public static string? ModifierHelp(ReadOnlySpan<char> word) => word switch
    {
        "static" => "declare a function or a `const` at the top level, outside any class",
        "virtual" or "override" => "leave it out: a method overrides the inherited one of the same name",
        "async" => "call the blocking form of the method, or `.Result` on a task",
        "protected" or "internal" => "a declaration is either public, which is the default, or `private`",
        "readonly" or "sealed" or "partial" or "extern" or "unsafe" or "volatile" or "final" => "leave it out",
        _ => null,
    };

    /// <summary>For a word that begins a statement or a declaration.</summary>
    public static string? ConstructHelp(ReadOnlySpan<char> word) => word switch
    {
        "do" => "write `while (true) { …; if (!condition) break; }`",
        "switch" => "use `match (x) { State => …; }` for states, and `if` with `else if` for values",
        "case" or "default" => "an arm of a `match` is written `State => statement`, and the last may be `_ => statement`",
        "enum" => "declare an abstract class with one subclass for each state, or some `const int` values",
        "struct" or "record" => "declare a `fixed class`",
        "goto" => "use `break`, `continue` or `return`",
        "yield" => "return an array, or a cursor object with a `next()` method",
        "lock" => "an object is for one thread at a time",
        "await" => "call the blocking form of the method, or `.Result` on a task",
        "checked" or "unchecked" => "arithmetic is always unchecked",
        "delegate" or "event" => "use a function type, such as `(int) -> bool`",
        "elif" or "elseif" => "write `else if`",
        "import" => "write `using A.B;`",
        _ => null,
    };

    /// <summary>For a word inside an expression or a list of parameters.</summary>
    public static string? OperatorHelp(ReadOnlySpan<char> word) => word switch
    {
        "ref" => "objects are passed by reference already; return a changed value",
        "params" => "take an array, and pass `[a, b, c]`",
        "as" => "test with `x is T name`, or cast with `(T) x`",
        "not" => "write `!(x is T)` or `x != null`",
        "and" or "or" => "write `&&` or `||`",
        "where" => "type parameters take no constraints",
        "when" => "test the condition with `if` inside the body",
        "await" or "switch" => ConstructHelp(word),
        _ => null,
    };
}
