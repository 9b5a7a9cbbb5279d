using Gft.Compiler.Text;
using Gft.Compiler.Types;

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

    /// <summary>Whether the step looks at the permissions that other references hold on an object.</summary>
    public bool ChecksPermissions => HasAny(StepEffects.ChecksPermissions);

    /// <summary>Every kind of step states this itself, so that no pass takes a new kind for harmless.</summary>
    internal virtual StepEffects Effects => throw Unknown();

    /// <summary>The field or element that the step reads or writes.</summary>
    internal virtual Location? Accessed => null;

    /// <summary>The variables, of value types, that the step may change in place.</summary>
    internal virtual IReadOnlyList<Variable> Modified => [];

    /// <summary>The most telling type that the step states for the value that it defines.</summary>
    internal virtual GftType DefinedType => Defined?.BaseType ?? GftType.Dyn;

    /// <summary>
    /// The operands that the step uses or passes on at a type that does not name their hierarchy. Unless a step says
    /// otherwise, that is all of them.
    /// </summary>
    internal virtual IReadOnlyList<Variable> OpaqueOperands => Operands;

    internal bool HasAny(StepEffects effects) => (Effects & effects) != 0;

    /// <summary>For the last case of a pass, which is right only for a step that has none of these effects.</summary>
    internal void RequireFreeOf(StepEffects effects)
    {
        if (HasAny(effects))
        {
            throw Unknown();
        }
    }

    /// <summary>What a pass throws on meeting a step that it has no case for.</summary>
    internal NotSupportedException Unknown() => new($"{Span}: there is no case for the step {GetType().Name}");

    // The text of an array shows which of its elements are lent.
    private protected static StepEffects EffectsOfShowing(IReadOnlyList<Variable> values) =>
        values.Any(value => value.BaseType.NonNull is DynType or ArrayType or ClrType)
            ? StepEffects.ReadsLocations
            : StepEffects.None;

    private protected static IReadOnlyList<Variable> IfOpaque(Variable operand, GftType type) =>
        type.IsOpaque() ? [operand] : [];

    private protected static List<Variable> InOpaqueFields(ClassSymbol @class, IReadOnlyList<Variable> arguments)
    {
        List<Variable> opaque = [];
        foreach ((FieldSymbol field, Variable argument) in @class.Fields.Zip(arguments))
        {
            opaque.AddRange(IfOpaque(argument, field.Type));
        }

        return opaque;
    }
}

public abstract record Definition(Span Span, Variable Result) : Instruction(Span)
{
    public sealed override Variable Defined => Result;
}
