using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Losses;

internal abstract record Finding(Node? Node);

/// <summary>An owner is dropped with an unfinished object inside it.</summary>
/// <param name="Subject">The owner, as a message names it.</param>
internal sealed record LostInside(Node? Node, string Subject, Drop Drop, Burden Burden) : Finding(Node);

/// <summary>The <c>full</c> permission on an unfinished object becomes <c>shared</c>.</summary>
internal sealed record Weakened(Node? Node, string Subject, Span Span, ClassSymbol State) : Finding(Node)
{
    /// <summary>Where its last reference is dropped, if that is seen.</summary>
    public Drop? Drop { get; init; }
}

/// <summary>A weakened permission is <c>full</c> again.</summary>
internal sealed record Regained(Node? Node) : Finding(Node);

/// <summary>The check of one function: what it has found, and how much more work it may do.</summary>
/// <param name="callees">The functions that a call may be followed into.</param>
internal sealed class Inquiry(OwnerTypes types, IReadOnlyDictionary<MethodSymbol, Function> callees, Function function)
{
    // The work is bounded by the function's own size, which keeps compile time linear.
    private const int LeastWork = 4000;
    private const int WorkPerStep = 60;

    private long _workLeft = LeastWork + ((long)WorkPerStep * function.Instructions.Count());

    public OwnerTypes Types => types;

    public List<Finding> Findings { get; } = [];

    /// <summary>The work has run out, so nothing that was found can be trusted.</summary>
    public bool IsExhausted => _workLeft < 0;

    public Function? BodyOf(MethodSymbol method) => callees.GetValueOrDefault(method);

    public bool Affords(int work) => (_workLeft -= work) >= 0;
}
