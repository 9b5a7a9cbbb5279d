using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>An evaluated expression: a variable of the program, or a temporary that its user must release.</summary>
internal readonly record struct Operand(Variable Variable, Span Span)
{
    /// <summary>The value, if it is a literal or a constant.</summary>
    public object? Constant { get; init; }

    public bool IsTemporary => Variable.Name is null;
}

/// <summary>What an operand is wanted for.</summary>
/// <param name="Site">Where a failed check is reported.</param>
/// <param name="By">Who wants it, as a message would say: "`close`", "the field `file`".</param>
internal readonly record struct Need(Span Site, string By)
{
    /// <summary>The operand's permission goes back when the use is over, so it may be a borrowed one.</summary>
    public bool IsConfined { get; init; }

    public MethodSymbol? Callee { get; init; }

    /// <summary>A link takes it, and gives it up again when it is removed.</summary>
    public bool IsForLink { get; init; }
}
