using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>
/// <c>new C(s…)</c>, with an argument for every field; their permissions move into the fields.
/// Gives <c>full(Object) C</c>, or the <see cref="FixedType"/> of a fixed class.
/// </summary>
public sealed record New(Span Span, Variable Result, ClassSymbol Class, IReadOnlyList<Variable> Arguments) : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => Arguments;

    internal override StepEffects Effects => StepEffects.Retypes | StepEffects.StoresPermissions;

    internal override GftType DefinedType =>
        Class.Kind == ClassKind.State ? ObjectType.Fresh(Class) : Result.BaseType;

    internal override IReadOnlyList<Variable> OpaqueOperands => InOpaqueFields(Class, Arguments);
}

/// <summary>
/// <c>s ← C(s…)</c>, with arguments as for <see cref="New"/>. Releases the old fields. Demotes every other variable, or
/// under the practical rules those whose class is related to that of <paramref name="From"/>. If a field is on loan it is
/// GFT2006: nothing changes, and the arguments keep their permissions.
/// </summary>
public sealed record Update(Span Span, Variable Target, ObjectType From, ClassSymbol Class, IReadOnlyList<Variable> Arguments) : Instruction(Span)
{
    public override IReadOnlyList<Variable> Operands => [Target, .. Arguments];

    public override bool MayThrow => From.Class.MayHaveFieldOnLoan();

    /// <summary>The fields that this function has itself lent from the target. Their loans end here, with nothing put back.</summary>
    internal IReadOnlyList<FieldSymbol> Dropped { get; init; } = [];

    internal override StepEffects Effects =>
        StepEffects.Retypes | StepEffects.ChangesState | StepEffects.ReadsLocations | StepEffects.StoresPermissions;

    internal override IReadOnlyList<Variable> OpaqueOperands =>
        [.. IfOpaque(Target, From), .. InOpaqueFields(Class, Arguments)];

    internal bool Ends(Lend loan) => loan.Location is FieldLocation lent && lent.Owner == Target && Dropped.Contains(lent.Field);
}

/// <summary>
/// A shallow copy of an object or a fixed object; the copied fields add their permissions. Gives <c>full(Object) C</c>, or
/// the source's own fixed type or <c>Dyn</c>. GFT2001 if it is no such object; GFT2002 if its class has a <c>full</c> field or is
/// a once function.
/// </summary>
public sealed record Duplicate(Span Span, Variable Result, Variable Source, GftType From) : Definition(Span, Result)
{
    /// <summary>A class that has a method of this name has it called on each copy, to give the copy storage of its own.</summary>
    internal const string FinisherName = "<cloned>";

    public GftType Type => From is ObjectType source ? ObjectType.Fresh(source.Class) : From;

    public override IReadOnlyList<Variable> Operands => [Source];

    public override bool MayThrow => true;

    internal override StepEffects Effects => StepEffects.Retypes | StepEffects.ReadsLocations | StepEffects.StoresPermissions;

    internal override GftType DefinedType => Type;

    internal override IReadOnlyList<Variable> OpaqueOperands => IfOpaque(Source, From);
}

/// <summary>
/// A call; a method's receiver is the first argument. Each argument that is not unrestricted is a different variable, is passed at
/// <see cref="Parameter.TypeBefore"/> and comes back at <see cref="Parameter.TypeAfter"/>; the callee cannot change its value.
/// Demotes every other variable unless the callee is stable. If the callee throws, it has released what it was passed.
/// </summary>
/// <param name="DispatchClass">
/// The receiver's static class when the method is chosen by its run-time class, through <see cref="Adapters"/> if the
/// signatures differ; null when <paramref name="Method"/> itself runs.
/// </param>
public sealed record Call(Span Span, Variable Result, MethodSymbol Method, IReadOnlyList<Variable> Arguments, ClassSymbol? DispatchClass)
    : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => Arguments;

    public override bool MayThrow => true;

    /// <summary>Typing has inferred that nothing which this call can run changes a state, though the method is not <c>stable</c>.</summary>
    internal bool IsInferredStable { get; init; }

    internal bool IsStable => Method.IsStable || IsInferredStable;

    internal override StepEffects Effects =>
        StepEffects.Retypes | StepEffects.SurrendersOperands
        | (IsStable ? StepEffects.RunsCode : StepEffects.RunsAnyCode);

    internal override GftType DefinedType => Method.Signature.Result;

    internal override IReadOnlyList<Variable> OpaqueOperands =>
        [.. Arguments.Where((_, i) => Method.Signature.Parameters[i].Incoming.IsOpaque())];
}

/// <summary><c>new T[n]</c> of zeros, false, empty strings or nulls; GFT2005 if the <c>int</c> length is negative.</summary>
public sealed record NewArray(Span Span, Variable Result, ArrayType Type, Variable Length) : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [Length];

    public override bool MayThrow => true;

    internal override StepEffects Effects => StepEffects.StoresPermissions;

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}

/// <summary><c>[s…]</c>; the permissions move into the elements.</summary>
public sealed record ArrayOf(Span Span, Variable Result, ArrayType Type, IReadOnlyList<Variable> Elements) : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => Elements;

    internal override StepEffects Effects => StepEffects.Retypes | StepEffects.StoresPermissions;

    internal override IReadOnlyList<Variable> OpaqueOperands => Type.Element.IsOpaque() ? Elements : [];
}

public sealed record ArrayLength(Span Span, Variable Result, Variable Array) : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [Array];

    internal override StepEffects Effects => StepEffects.None;

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}
