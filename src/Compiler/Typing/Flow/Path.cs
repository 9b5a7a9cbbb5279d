using System.Collections.Immutable;
using Gft.Compiler.Gftil;

namespace Gft.Compiler.Typing;

internal enum Reach
{
    /// <summary>After a jump. The code is checked for names and value types only.</summary>
    Unreachable,

    /// <summary>Only through a test that can never be true, or a call that never returns. The code is fully checked, but not translated.</summary>
    Impossible,
    Live,
}

/// <summary>One way through the code so far: the unfinished block at its end, and what is known there.</summary>
internal sealed record Path(Block Block, VariableMap<Binding> Context, Reach Reach, Scope Scope, ImmutableList<MovedField> Moved);

/// <summary>The two exits of a condition.</summary>
internal readonly record struct Fork(Path True, Path False)
{
    public Fork Negated => new(False, True);
}
