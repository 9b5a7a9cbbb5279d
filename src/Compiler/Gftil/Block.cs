using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>Steps that run in order, and then a terminator.</summary>
public sealed class Block(Handler? handler)
{
    private static readonly Unreachable Unfinished = new(Span.BuiltIn);

    /// <summary>The block's place in <see cref="Function.Blocks"/>.</summary>
    public int Index { get; set; }

    /// <summary>Where an exception in this block goes; with none it leaves the function, releasing all that the function holds.</summary>
    public Handler? Handler { get; } = handler;

    public List<Instruction> Instructions { get; } = [];

    public Terminator Terminator { get; set; } = Unfinished;
}

/// <summary>
/// Catches every exception into <paramref name="Exception"/>, and goes on at <paramref name="Entry"/>, which tests its type.
/// On the way each variable outside <paramref name="Kept"/> is released, and each loan outside <paramref name="OpenLoans"/> is put back.
/// </summary>
/// <param name="Kept">The whole context at <paramref name="Entry"/>: variables whose permission the guarded blocks never change.</param>
/// <param name="OpenLoans">The results of the <see cref="Lend"/>s that enclose the handler.</param>
public sealed record Handler(Block Entry, Variable Exception, IReadOnlyDictionary<Variable, GftType> Kept, IReadOnlyList<Variable> OpenLoans)
{
    /// <summary>Whether typing has followed each step that can throw. If not, what is released stays <c>Dyn</c>.</summary>
    public bool IsPrecise { get; init; }
}
