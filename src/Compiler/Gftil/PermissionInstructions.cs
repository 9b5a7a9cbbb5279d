using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary><c>let r = s[From ⇒ Taken/Remainder]</c>. With <paramref name="IsHold"/> it opens a <c>hold</c> that a <see cref="Merge"/> closes.</summary>
public sealed record Split(Span Span, Variable Result, Variable Source, GftType From, GftType Taken, GftType Remainder, bool IsHold = false)
    : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [Source];

    internal override StepEffects Effects => StepEffects.Retypes;

    internal override GftType DefinedType =>
        From is DynType || From.ObjectPart is { Class.IsObject: true } ? Taken : From;

    internal override IReadOnlyList<Variable> OpaqueOperands =>
        From.IsOpaque() || Taken.IsOpaque() ? [Source] : [];
}

/// <summary><c>let r = s</c>, the bare reference: the result takes all of the source's type, and the source holds nothing after.</summary>
public sealed record Move(Span Span, Variable Result, Variable Source, GftType Type) : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [Source];

    internal override StepEffects Effects => StepEffects.Retypes;

    internal override GftType DefinedType => Type;

    internal override IReadOnlyList<Variable> OpaqueOperands => IfOpaque(Source, Type);
}

/// <summary>A step that changes the type of a variable, and so the permissions on its object, but not its value.</summary>
public abstract record Retyping(Span Span, Variable Variable, GftType From, GftType To) : Instruction(Span)
{
    public override IReadOnlyList<Variable> Operands => [Variable];
}

/// <summary><c>release[From](s)</c>: the variable's scope has ended.</summary>
public sealed record Release(Span Span, Variable Variable, GftType From) : Retyping(Span, Variable, From, GftType.Dyn)
{
    internal override StepEffects Effects => StepEffects.Retypes;

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}

/// <summary><c>assert⟨From ≫ To⟩(s)</c> to a supertype; it cannot fail.</summary>
public sealed record StaticAssert(Span Span, Variable Variable, GftType From, GftType To) : Retyping(Span, Variable, From, To)
{
    internal override StepEffects Effects => StepEffects.Retypes;

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}

/// <summary>
/// <c>assert_d⟨From ≫ To⟩(s)</c> to an object type, nullable or not: gives up <c>From</c>, then checks the class (GFT2001)
/// and the permission (GFT2002). When it fails the variable holds nothing.
/// </summary>
public sealed record DynamicAssert(Span Span, Variable Variable, GftType From, GftType To) : Retyping(Span, Variable, From, To)
{
    /// <summary>The step whose exception may have taken the permission that this wins back, if that is what it does.</summary>
    public Span? LostAt { get; init; }

    public override bool MayThrow => true;

    internal override StepEffects Effects =>
        StepEffects.Retypes | StepEffects.SurrendersOperands | StepEffects.ChecksPermissions;

    internal override IReadOnlyList<Variable> OpaqueOperands => IfOpaque(Variable, From);
}

/// <summary>
/// Lowers the class, with the same permission, where dispatch, a test or the result of a call has proved it.
/// The interpreter verifies the proof; emitted code relies on it.
/// </summary>
public sealed record Refine(Span Span, Variable Variable, GftType From, GftType To) : Retyping(Span, Variable, From, To)
{
    internal override StepEffects Effects => StepEffects.Retypes;

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}

/// <summary>
/// Takes back, with the same class, the permission that was lent to a <c>borrowed</c> parameter. It acts as a
/// <see cref="DynamicAssert"/>, but can fail only if some other dynamic check can reach the object.
/// </summary>
public sealed record Reclaim(Span Span, Variable Variable, GftType From, GftType To) : Retyping(Span, Variable, From, To)
{
    public override bool MayThrow => true;

    internal override StepEffects Effects =>
        StepEffects.Retypes | StepEffects.SurrendersOperands | StepEffects.ChecksPermissions;

    internal override IReadOnlyList<Variable> OpaqueOperands => IfOpaque(Variable, From);
}

/// <summary>
/// At the start of a handler, takes back what unwinding has released, at the type that typing has shown it to have. It acts as a
/// <see cref="DynamicAssert"/>, so that what was inferred of callees is verified; like a <see cref="Reclaim"/> it needs no counts.
/// </summary>
public sealed record Recover(Span Span, Variable Variable, GftType To) : Retyping(Span, Variable, GftType.Dyn, To)
{
    public override bool MayThrow => true;

    internal override StepEffects Effects => StepEffects.Retypes | StepEffects.SurrendersOperands | StepEffects.ChecksPermissions;

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}

/// <summary><c>merge[h : HeldType / s : From ⇒ To]</c>: two references to one object become one, and the held one holds nothing after.</summary>
public sealed record Merge(Span Span, Variable Variable, GftType From, Variable Held, GftType HeldType, GftType To)
    : Retyping(Span, Variable, From, To)
{
    public override IReadOnlyList<Variable> Operands => [Variable, Held];

    internal override StepEffects Effects => StepEffects.Retypes;

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}
