using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>How a block ends. Every path into a block gives each variable exactly the same type.</summary>
public abstract record Terminator(Span Span) : Instruction(Span)
{
    public virtual IReadOnlyList<Block> Successors => [];

    public override IReadOnlyList<Variable> Operands => [];

    /// <summary>The same step with other blocks to go on to.</summary>
    internal virtual Terminator Redirected(Func<Block, Block> destination) =>
        Successors.Count == 0 ? this : throw Unknown();
}

public sealed record Jump(Span Span, Block Target) : Terminator(Span)
{
    public override IReadOnlyList<Block> Successors => [Target];

    internal override StepEffects Effects => StepEffects.None;

    internal override Terminator Redirected(Func<Block, Block> destination) =>
        this with { Target = destination(Target) };
}

/// <summary>A two-way branch on one variable.</summary>
public abstract record Test(Span Span, Variable Subject, Block WhenTrue, Block WhenFalse) : Terminator(Span)
{
    public sealed override IReadOnlyList<Block> Successors => [WhenTrue, WhenFalse];

    public sealed override IReadOnlyList<Variable> Operands => [Subject];

    internal sealed override IReadOnlyList<Variable> OpaqueOperands => [];

    internal sealed override Terminator Redirected(Func<Block, Block> destination) =>
        this with { WhenTrue = destination(WhenTrue), WhenFalse = destination(WhenFalse) };
}

/// <summary>Branches on a <c>bool</c>.</summary>
public sealed record Branch(Span Span, Variable Subject, Block WhenTrue, Block WhenFalse) : Test(Span, Subject, WhenTrue, WhenFalse)
{
    internal override StepEffects Effects => StepEffects.None;
}

/// <summary><c>s is C</c> for a state class, on a variable that is not unrestricted. Where true, its type is <see cref="Algebra.Refine"/>d.</summary>
public sealed record TestState(Span Span, Variable Subject, ClassSymbol Class, Block WhenTrue, Block WhenFalse) : Test(Span, Subject, WhenTrue, WhenFalse)
{
    internal override StepEffects Effects => StepEffects.Retypes;
}

/// <summary><c>s == null</c>. A variable of a nullable object type is <c>null</c> where true, and not nullable where false.</summary>
public sealed record TestNull(Span Span, Variable Subject, Block WhenTrue, Block WhenFalse) : Test(Span, Subject, WhenTrue, WhenFalse)
{
    internal override StepEffects Effects => StepEffects.Retypes;
}

/// <summary>Whether a <c>Dyn</c> or unrestricted value is a non-null <paramref name="Type"/>, which is unrestricted. Numbers do not widen.</summary>
public sealed record TestType(Span Span, Variable Subject, GftType Type, Block WhenTrue, Block WhenFalse) : Test(Span, Subject, WhenTrue, WhenFalse)
{
    internal override StepEffects Effects => StepEffects.None;
}

/// <summary>
/// Returns a value of exactly the result type (null for <c>void</c>). By now the parameters have exactly their
/// outgoing types, and no other variable holds a permission.
/// </summary>
public sealed record Return(Span Span, Variable? Value) : Terminator(Span)
{
    public override IReadOnlyList<Variable> Operands => Value is null ? [] : [Value];

    internal override StepEffects Effects => StepEffects.None;

    // That depends on the result type, which only the function knows.
    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}

/// <summary>Throws a .NET exception. A rethrow keeps its stack trace and place.</summary>
public sealed record Throw(Span Span, Variable Exception, bool IsRethrow) : Terminator(Span)
{
    public override IReadOnlyList<Variable> Operands => [Exception];

    public override bool MayThrow => true;

    internal override StepEffects Effects => StepEffects.None;

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}

/// <summary>GFT2001: no arm of a <c>match</c> fits the value.</summary>
public sealed record NoMatch(Span Span, Variable Subject) : Terminator(Span)
{
    public override IReadOnlyList<Variable> Operands => [Subject];

    public override bool MayThrow => true;

    internal override StepEffects Effects => StepEffects.None;

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}

/// <summary>Typing has shown that control never gets here, as after the last arm of a <c>match</c> that covers every state.</summary>
public sealed record Unreachable(Span Span) : Terminator(Span)
{
    internal override StepEffects Effects => StepEffects.None;
}
