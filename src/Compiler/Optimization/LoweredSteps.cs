using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime.Tracking;

namespace Gft.Compiler.Optimization;

/// <summary>A function whose splits, releases and asserts have become copies, counts and checks.</summary>
/// <param name="Blocks">One for each block of the source, at the same index.</param>
internal sealed record LoweredFunction(Function Source, VariableStorage Storage, IReadOnlyList<LoweredBlock> Blocks);

/// <param name="Steps">The last is the terminator, which may be <see cref="Guarded"/>. A block that nothing reaches may have none.</param>
internal sealed record LoweredBlock(Block Source, List<Instruction> Steps);

/// <summary>Copies a reference.</summary>
internal sealed record Assign(Span Span, Variable Result, Variable Source) : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [Source];

    internal override StepEffects Effects => StepEffects.None;
}

/// <summary>One of the counts on an object. There is one for <c>full</c>, one for <c>shared</c>, and one for <c>pure</c> at each depth.</summary>
internal readonly record struct Counter(Access Access, int Depth)
{
    public static Counter Of(Permission permission) => new(permission.Access, permission.CanWrite ? 0 : permission.Guarantee.Depth);

    public static int WeightOf(Permission permission) => permission.Access == Access.Full ? TrackedObject.FullWeight(permission.Guarantee.Depth) : 1;
}

/// <summary>A step on the counts of the object in a variable. It does nothing if that is null or keeps no counts.</summary>
/// <param name="Layout">Null if the object may have any layout.</param>
internal abstract record TrackingStep(Span Span, Variable Variable, Layout? Layout, bool MayBeNull) : Instruction(Span)
{
    public sealed override IReadOnlyList<Variable> Operands => [Variable];
}

internal sealed record Count(Span Span, Variable Variable, Layout? Layout, bool MayBeNull, Counter Counter, int Change)
    : TrackingStep(Span, Variable, Layout, MayBeNull)
{
    public bool IsLike(Count other) =>
        Variable == other.Variable && Layout == other.Layout && MayBeNull == other.MayBeNull && Counter == other.Counter && Change == other.Change;

    internal override StepEffects Effects => StepEffects.None;
}

/// <summary>Notes the guarantee of the shared permissions from here on. Unlike a count it is never moved.</summary>
internal sealed record Share(Span Span, Variable Variable, Layout? Layout, bool MayBeNull, int Depth) : TrackingStep(Span, Variable, Layout, MayBeNull)
{
    internal override StepEffects Effects => StepEffects.None;
}

/// <summary>GFT2002 unless the permission is compatible with those that are counted.</summary>
internal sealed record CheckPermission(Span Span, Variable Variable, Layout? Layout, bool MayBeNull, Permission Needed, bool IsFromDyn)
    : TrackingStep(Span, Variable, Layout, MayBeNull)
{
    public override bool MayThrow => true;

    internal override StepEffects Effects => StepEffects.ChecksPermissions;
}

/// <summary>GFT2001 unless the variable is in the class of the type.</summary>
internal sealed record CheckClass(Span Span, Variable Variable, GftType From, GftType Needed) : Instruction(Span)
{
    public override IReadOnlyList<Variable> Operands => [Variable];

    public override bool MayThrow => true;

    internal override StepEffects Effects => StepEffects.None;
}

/// <summary>GFT2006 if a field of the target is on loan. The <see cref="Update"/> after it cannot fail.</summary>
internal sealed record CheckLoans(Span Span, Variable Target, ClassSymbol From, Layout Layout, IReadOnlyList<FieldSymbol> Dropped)
    : Instruction(Span)
{
    public override IReadOnlyList<Variable> Operands => [Target];

    public override bool MayThrow => true;

    internal override StepEffects Effects => StepEffects.ReadsLocations;
}

/// <summary>An <see cref="Update"/> that writes only these fields, because the others have their values already.</summary>
internal sealed record ChangeState(Span Span, Variable Target, ClassSymbol From, ClassSymbol Class, IReadOnlyList<(FieldSymbol Field, Variable Value)> Writes)
    : Instruction(Span)
{
    /// <summary>False if the state changes again before anything can see this one.</summary>
    public bool WritesTag { get; init; } = true;

    public override IReadOnlyList<Variable> Operands => [Target, .. Writes.Select(write => write.Value)];

    internal override StepEffects Effects =>
        StepEffects.ChangesState | StepEffects.ReadsLocations | StepEffects.StoresPermissions;
}

/// <summary>A step with what has to be done if it throws: first the counts, then each loan is put back.</summary>
internal sealed record Guarded(Instruction Step, IReadOnlyList<Count> Counts, IReadOnlyList<Lend> Loans) : Instruction(Step.Span)
{
    public override Variable? Defined => Step.Defined;

    public override IReadOnlyList<Variable> Operands =>
        [.. Step.Operands, .. Counts.Select(count => count.Variable), .. Loans.SelectMany(loan => loan.Operands.Append(loan.Result))];

    public override bool MayThrow => true;

    public bool UnwindsLike(Instruction step) =>
        step is Guarded other && Loans.SequenceEqual(other.Loans) && Counts.Count == other.Counts.Count && Counts.Zip(other.Counts).All(pair => pair.First.IsLike(pair.Second));

    internal override StepEffects Effects => Step.Effects;
}
