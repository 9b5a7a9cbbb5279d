using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>A field or an array element. Using one that is lent is GFT2006, and an index out of range GFT2005.</summary>
public abstract record Location(GftType Type)
{
    public abstract IReadOnlyList<Variable> Operands { get; }

    /// <summary>Only a <c>full</c> location can be lent.</summary>
    public bool IsLendable => Type.ObjectPart is { Access: Access.Full };

    public bool MayThrow => IsLendable || this is ElementLocation;
}

/// <summary>A field of an object, or of a fixed object, whose class has it. Writing to an object needs <c>full</c> or <c>shared</c>.</summary>
public sealed record FieldLocation(Variable Owner, FieldSymbol Field) : Location(Field.Type)
{
    public override IReadOnlyList<Variable> Operands => [Owner];
}

public sealed record ElementLocation(Variable Array, Variable Index, GftType Type) : Location(Type)
{
    public override IReadOnlyList<Variable> Operands => [Array, Index];
}

/// <summary><c>s.f</c>: gives the maximal residual of the location's type.</summary>
public sealed record Read(Span Span, Variable Result, Location Location) : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => Location.Operands;

    public override bool MayThrow => Location.MayThrow;

    internal override StepEffects Effects => StepEffects.Retypes | StepEffects.ReadsLocations;

    internal override Location Accessed => Location;

    internal override GftType DefinedType => Location.Type;

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}

/// <summary>
/// <c>s.f :=: s'</c>: the value's permission moves in, and the old value's moves out to <paramref name="Old"/>, which may be
/// left out only if the type carries no permission. When it fails the value keeps its permission.
/// </summary>
public sealed record Swap(Span Span, Variable? Old, Location Location, Variable Value) : Instruction(Span)
{
    public override Variable? Defined => Old;

    public override IReadOnlyList<Variable> Operands => [.. Location.Operands, Value];

    public override bool MayThrow => Location.MayThrow;

    /// <summary>It is an assignment, and so also fills a location whose loan was abandoned. The old value is then null.</summary>
    internal bool Refills { get; init; }

    internal override StepEffects Effects =>
        StepEffects.Retypes | StepEffects.ReadsLocations | StepEffects.StoresPermissions;

    internal override Location Accessed => Location;

    internal override GftType DefinedType => Refills ? Location.Type.OrNull() : Location.Type;

    internal override IReadOnlyList<Variable> OpaqueOperands => IfOpaque(Value, Location.Type);
}

/// <summary>
/// Swaps the value out for a marker, and opens a loan that a <see cref="Restore"/> of the same variable closes. Until then neither
/// the result nor the location's operands are assigned. An exception that leaves the loan open first releases the variables that it
/// unwinds; then, latest loan first, it puts the value back if it passes a check against the
/// location's type. With <paramref name="IsForGood"/> there is no loan: the owner is about to lose the field.
/// </summary>
public sealed record Lend(Span Span, Variable Result, Location Location, bool IsForGood = false) : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => Location.Operands;

    public override bool MayThrow => true;

    // Putting the value back after an exception checks it.
    internal override StepEffects Effects =>
        StepEffects.Retypes | StepEffects.ReadsLocations | StepEffects.StoresPermissions | StepEffects.ChecksPermissions;

    internal override Location Accessed => Location;

    internal override GftType DefinedType => Location.Type;

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}

/// <summary>Swaps a lent value back for the marker.</summary>
public sealed record Restore(Span Span, Location Location, Variable Value) : Instruction(Span)
{
    public override IReadOnlyList<Variable> Operands => [.. Location.Operands, Value];

    /// <summary>The result of the <see cref="Lend"/> that this closes. It is not the value if the field is being assigned.</summary>
    internal Variable Borrower
    {
        get => field ?? Value;
        init;
    }

    internal override StepEffects Effects =>
        StepEffects.Retypes | StepEffects.ReadsLocations | StepEffects.StoresPermissions;

    internal override Location Accessed => Location;

    internal override IReadOnlyList<Variable> OpaqueOperands => [];
}
