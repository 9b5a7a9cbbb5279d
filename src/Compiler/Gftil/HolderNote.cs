using Gft.Compiler.Text;

namespace Gft.Compiler.Gftil;

/// <summary>For <c>--debug</c>: calls a static method of <see cref="Runtime.Holders"/>. It moves no permission and cannot fail.</summary>
/// <param name="Result">The <c>Dyn</c> variable for what the method gives, if it gives anything.</param>
/// <param name="Arguments">Each an <c>int</c>, a <c>string</c>, or a variable of any type, which is passed as <c>Dyn</c>.</param>
public sealed record HolderNote(Span Span, Variable? Result, string Method, IReadOnlyList<object> Arguments) : Instruction(Span)
{
    public override Variable? Defined => Result;

    public override IReadOnlyList<Variable> Operands => [.. Arguments.OfType<Variable>()];

    internal override StepEffects Effects => StepEffects.None;

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}
