using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>An operation on a <c>Dyn</c> target that gives <c>Dyn</c>. Private members are out of its reach.</summary>
public abstract record DynamicOperation(Span Span, Variable Result, Variable Target) : Definition(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [Target];

    public sealed override bool MayThrow => true;

    /// <summary>Which operands after the target are constants, as <see cref="Runtime.DotNet.WrittenOperands"/> spells it; null if none is.</summary>
    internal string? Written { get; init; }
}

/// <summary><c>s.d f</c>; also an array's <c>Length</c>, and a .NET field or property.</summary>
public sealed record DynamicRead(Span Span, Variable Result, Variable Target, string Name) : DynamicOperation(Span, Result, Target)
{
    internal override StepEffects Effects => StepEffects.FindsMemberByName | StepEffects.ReadsLocations;
}

/// <summary><c>s.f :=:d s'</c>, with a <c>Dyn</c> value.</summary>
public sealed record DynamicSwap(Span Span, Variable Result, Variable Target, string Name, Variable Value) : DynamicOperation(Span, Result, Target)
{
    public override IReadOnlyList<Variable> Operands => [Target, Value];

    internal override StepEffects Effects =>
        StepEffects.FindsMemberByName | StepEffects.ReadsLocations | StepEffects.StoresPermissions | StepEffects.ChecksPermissions;

    /// <summary>Whether it is a plain assignment, which runs no .NET getter and whose result means nothing.</summary>
    internal bool IsAssignment { get; init; }
}

/// <summary>An element of an array, or a .NET indexer, by a <c>Dyn</c> index.</summary>
public sealed record DynamicReadElement(Span Span, Variable Result, Variable Target, Variable Index) : DynamicOperation(Span, Result, Target)
{
    public override IReadOnlyList<Variable> Operands => [Target, Index];

    internal override StepEffects Effects => StepEffects.ReadsLocations;
}

/// <summary>Checks a <c>Dyn</c> value against the array's own element type, swaps, and releases the old value.</summary>
public sealed record DynamicSwapElement(Span Span, Variable Result, Variable Target, Variable Index, Variable Value)
    : DynamicOperation(Span, Result, Target)
{
    public override IReadOnlyList<Variable> Operands => [Target, Index, Value];

    internal override StepEffects Effects =>
        StepEffects.ReadsLocations | StepEffects.StoresPermissions | StepEffects.ChecksPermissions;

    /// <summary>Whether it is a plain assignment, which runs no .NET getter and whose result means nothing.</summary>
    internal bool IsAssignment { get; init; }
}

/// <summary><c>s.d m(s…)</c>, with <c>Dyn</c> arguments. Demotes every variable. Calling a function calls its <c>invoke</c>.</summary>
public sealed record DynamicCall(Span Span, Variable Result, Variable Target, string Name, IReadOnlyList<Variable> Arguments)
    : DynamicOperation(Span, Result, Target)
{
    public override IReadOnlyList<Variable> Operands => [Target, .. Arguments];

    internal override StepEffects Effects => StepEffects.FindsMemberByName | StepEffects.RunsAnyCode;
}

/// <summary>Gives a cursor over an array or a .NET collection; GFT2001 for any other value. Demotes every variable.</summary>
public sealed record DynamicEnumerate(Span Span, Variable Result, Variable Target) : DynamicOperation(Span, Result, Target)
{
    internal override StepEffects Effects => StepEffects.RunsAnyCode;
}

/// <summary>Moves a cursor on, and gives whether it is at an element. Demotes every variable.</summary>
public sealed record DynamicAdvance(Span Span, Variable Result, Variable Target) : DynamicOperation(Span, Result, Target)
{
    internal override StepEffects Effects => StepEffects.RunsAnyCode | StepEffects.ReadsLocations;
}

/// <summary>The element that a cursor is at.</summary>
public sealed record DynamicCurrent(Span Span, Variable Result, Variable Target) : DynamicOperation(Span, Result, Target)
{
    internal override StepEffects Effects => StepEffects.None;
}

/// <summary><c>s ←d C(s…)</c>, with arguments as for <see cref="New"/>; they keep their permissions if it fails. Demotes every variable.</summary>
public sealed record DynamicUpdate(Span Span, Variable Target, ClassSymbol Class, IReadOnlyList<Variable> Arguments) : Instruction(Span)
{
    public override IReadOnlyList<Variable> Operands => [Target, .. Arguments];

    public override bool MayThrow => true;

    /// <summary>The class is protected from the code that has this step, so the step always fails, with GFT2004.</summary>
    internal bool IsForbidden { get; init; }

    internal override StepEffects Effects =>
        StepEffects.Retypes | StepEffects.ChangesState | StepEffects.ChecksPermissions
        | StepEffects.ReadsLocations | StepEffects.StoresPermissions;

    internal override IReadOnlyList<Variable> OpaqueOperands => [Target, .. InOpaqueFields(Class, Arguments)];
}
