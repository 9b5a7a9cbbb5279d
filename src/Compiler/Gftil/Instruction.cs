using Gft.Compiler.Text;

namespace Gft.Compiler.Gftil;

/// <summary>
/// One step of GFTIL. Operands are variables, and must have exactly the types that the step states. Two exceptions cost
/// no permission: where a step only looks at a <c>Dyn</c> operand, any variable that is not unrestricted will do; and
/// a parameter that keeps its argument's class takes a subclass.
/// </summary>
/// <param name="Span">Where a failure is reported.</param>
public abstract record Instruction(Span Span)
{
    /// <summary>The variable that the step writes, which must hold no permission by then.</summary>
    public virtual Variable? Defined => null;

    /// <summary>The variables that the step reads, in order.</summary>
    public abstract IReadOnlyList<Variable> Operands { get; }

    /// <summary>Whether the step can fail a check or let an exception through.</summary>
    public virtual bool MayThrow => false;
}

public abstract record Definition(Span Span, Variable Result) : Instruction(Span)
{
    public sealed override Variable Defined => Result;
}
