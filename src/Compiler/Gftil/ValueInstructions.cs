using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>A primitive of exactly that type. The value is null for the types <c>void</c> and <c>null</c>.</summary>
public sealed record Constant(Span Span, Variable Result, object? Value, GftType Type) : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [];

    internal override StepEffects Effects => StepEffects.Retypes;

    internal override GftType DefinedType => Type;
}

/// <summary>
/// Copies a value that carries no permission, by a conversion that cannot fail: none at all, between numbers, to a supertype
/// (<c>Dyn</c>, nullable, a base class or interface), or to a subtype that a test has proved.
/// </summary>
public sealed record Copy(Span Span, Variable Result, Variable Source, GftType From, GftType To) : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [Source];

    internal override StepEffects Effects => StepEffects.Retypes;

    internal override GftType DefinedType => From is NullType ? From : To;

    internal override IReadOnlyList<Variable> OpaqueOperands =>
        From.IsOpaque() || To.IsOpaque() ? [Source] : [];
}

/// <summary>Copies a <c>Dyn</c> or unrestricted value at an unrestricted type: GFT2001 unless it has that type or widens to it.</summary>
public sealed record Cast(Span Span, Variable Result, Variable Source, GftType From, GftType To) : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [Source];

    public override bool MayThrow => true;

    internal override StepEffects Effects => StepEffects.None;
}

/// <summary>An operator on <c>int</c>, <c>long</c>, <c>double</c>, <c>bool</c> or <c>Dyn</c>; the result has the same type.</summary>
public sealed record Unary(Span Span, Variable Result, UnaryOperator Operator, Variable Operand, GftType Type) : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [Operand];

    public override bool MayThrow => Type is DynType;

    internal override StepEffects Effects => StepEffects.None;

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}

/// <summary>
/// An operator on two operands of <paramref name="Type"/>: <c>int</c>, <c>long</c>, <c>double</c>, <c>bool</c>, <c>string</c>
/// (equality only) or <c>Dyn</c>; a typed shift counts by an <c>int</c>. Comparisons give <c>bool</c>, the rest <paramref name="Type"/>.
/// Equality also works on the fixed, array and .NET class types, nullable or not, by identity, and on objects as <c>Dyn</c>.
/// <c>&amp;&amp;</c>, <c>||</c> and <c>??</c> are branches instead.
/// </summary>
public sealed record Binary(Span Span, Variable Result, Variable Left, BinaryOperator Operator, Variable Right, GftType Type) : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [Left, Right];

    /// <summary>On <c>Dyn</c> even <c>==</c> can fail, because it runs the <c>Equals</c> of a .NET struct.</summary>
    public override bool MayThrow => Type is DynType ? !IsPlainEquality : DividesIntegers;

    /// <summary>Whether this is <c>==</c> or <c>!=</c> on operands that typing has shown not to be .NET structs.</summary>
    internal bool IsPlainEquality { get; init; }

    /// <summary>Which operands are constants, as <see cref="Runtime.DotNet.WrittenOperands"/> spells it; null if none is.</summary>
    internal string? Written { get; init; }

    // Beside a string, `+` shows an array's elements.
    internal override StepEffects Effects => Type is DynType ? StepEffects.ReadsLocations : StepEffects.None;

    internal override IReadOnlyList<Variable> OpaqueOperands => [];

    private bool DividesIntegers =>
        Operator is BinaryOperator.Divide or BinaryOperator.Remainder && Type != GftType.Double;
}

/// <summary>A variable of any type as text, with the alignment and format of an interpolation.</summary>
public sealed record TextPart(Variable Value, int Alignment = 0, string? Format = null);

/// <summary>Joins parts into a <c>string</c>.</summary>
public sealed record Concat(Span Span, Variable Result, IReadOnlyList<TextPart> Parts) : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [.. Parts.Select(part => part.Value)];

    public override bool MayThrow => Parts.Any(part => part.Format is not null || part.Value.BaseType is not PrimitiveType);

    internal override StepEffects Effects => EffectsOfShowing(Operands);

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}

/// <summary>Writes a variable of any type as a line of text.</summary>
public sealed record Print(Span Span, Variable Value) : Instruction(Span)
{
    public override IReadOnlyList<Variable> Operands => [Value];

    public override bool MayThrow => true;

    internal override StepEffects Effects => EffectsOfShowing(Operands);

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}
