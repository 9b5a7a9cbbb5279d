using System.Collections.ObjectModel;
using Gft.Compiler.Interop;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>
/// A step that works on .NET values. No permission goes in or comes out: each operand has exactly its unrestricted type in
/// <see cref="OperandTypes"/>, or is only looked at where that is <c>Dyn</c>, and the result has its variable's base type.
/// A null that comes out of .NET at a type that is not nullable is GFT2001.
/// </summary>
public abstract record ClrInstruction(Span Span, Variable Result) : Definition(Span, Result)
{
    public virtual IReadOnlyList<GftType> OperandTypes => [];

    public override IReadOnlyList<Variable> Operands => [];

    /// <summary>Whether GFT code may run meanwhile, so that every variable is demoted.</summary>
    public virtual bool Demotes => false;

    /// <summary>What a listing shows between the result and the operands.</summary>
    public abstract string Operation { get; }
}

/// <summary>Whether .NET code can call back into GFT.</summary>
public enum ClrEffect
{
    /// <summary>It is known not to.</summary>
    Inert,

    /// <summary>An attempt fails with GFT2009.</summary>
    Guarded,

    /// <summary>It may, through a delegate or an interface.</summary>
    Reentrant,
}

/// <summary>
/// Calls a method or constructor, or reads or writes a field. The arguments are the receiver, if there is one, and a
/// value for each parameter that is not <c>out</c>, less those that are passed by address. <see cref="ClrOutput"/>s fetch
/// the other <c>out</c> values. A <c>ref</c> result is read at once, unless the result's type is that of a reference.
/// </summary>
public sealed record ClrCall(Span Span, Variable Result, ClrMember Member, IReadOnlyList<Variable> Arguments, ClrEffect Effect) : ClrInstruction(Span, Result)
{
    public override IReadOnlyList<Variable> Operands =>
        Addresses.Count == 0 ? Arguments : [.. Arguments, .. AddressOperands];

    public override IReadOnlyList<GftType> OperandTypes =>
    [
        .. Inputs.Where(input => input.Value is not null).Select(input => input.Type),
        .. AddressOperands.Select(operand => operand.BaseType),
    ];

    public override bool Demotes => Effect == ClrEffect.Reentrant;

    public override bool MayThrow => true;

    public override string Operation => $"{Effect switch { ClrEffect.Inert => "inert ", ClrEffect.Guarded => "guarded ", _ => "" }}{(Member.Kind == ClrMemberKind.WriteField ? "set " : "")}{Member}";

    internal override StepEffects Effects =>
        EffectsOfShowing(Operands) | (Demotes ? StepEffects.RunsAnyCode : StepEffects.None);

    internal override IReadOnlyList<Variable> OpaqueOperands => Arguments;

    internal override IReadOnlyList<Variable> Modified => Addresses.Count == 0
        ? []
        : [.. Addresses.Values.Select(address => address.Root).OfType<VariableAddress>().Select(root => root.Variable)];

    /// <summary>What the call may change in place, by <see cref="ClrInput.Position"/>.</summary>
    internal IReadOnlyDictionary<int, Address> Addresses { get; init; } = ReadOnlyDictionary<int, Address>.Empty;

    /// <summary>Whether the result is a reference or a ref struct.</summary>
    internal bool KeepsResultOnStack => Result.BaseType.LivesOnStack();

    /// <summary>The fields of states that are on loan until the call ends.</summary>
    internal IEnumerable<FieldLocation> LentFields =>
        from root in Addresses.Values.Select(address => address.Root).OfType<LocationAddress>()
        where Demotes && root.IsOwnerShared
        select (FieldLocation)root.Location;

    /// <summary>The receiver, if there is one, and then every parameter.</summary>
    internal IEnumerable<ClrInput> Inputs
    {
        get
        {
            int next = 0;
            for (int position = Member.HasReceiver ? ClrOutput.Receiver : 0; position < Member.Parameters.Count; position++)
            {
                if (Addresses.TryGetValue(position, out Address? address))
                {
                    yield return new ClrInput(position, address.Type, ClrPassing.Ref) { Address = address };
                }
                else if (position == ClrOutput.Receiver)
                {
                    Variable receiver = Arguments[next++];
                    ClrPassing passing = ClrSubtyping.IsValueType(receiver.BaseType) ? ClrPassing.In : ClrPassing.Value;
                    yield return new ClrInput(position, receiver.BaseType, passing) { Value = receiver };
                }
                else
                {
                    ClrParameter parameter = Member.Parameters[position];
                    Variable? value = parameter.Passing == ClrPassing.Out ? null : Arguments.ElementAtOrDefault(next++);
                    yield return new ClrInput(position, parameter.Type, parameter.Passing) { Value = value };
                }
            }
        }
    }

    private IEnumerable<Variable> AddressOperands => Addresses.Values.SelectMany(address => address.Operands);
}

/// <summary>
/// An extra result of the <see cref="ClrCall"/> of <paramref name="Member"/> just before it: the <c>out</c> parameter at
/// <paramref name="Index"/>, or the <see cref="Receiver"/> struct as the call left it.
/// </summary>
public sealed record ClrOutput(Span Span, Variable Result, ClrMember Member, int Index) : ClrInstruction(Span, Result)
{
    public const int Receiver = -1;

    public override bool MayThrow => Index != Receiver;

    public override string Operation => $"out {(Index == Receiver ? "this" : Member.Parameters[Index].Name)}";

    internal override StepEffects Effects => StepEffects.None;
}

/// <summary>Reads what a <c>ref</c> result refers to.</summary>
internal sealed record ClrLoad(Span Span, Variable Result, Variable Reference) : ClrInstruction(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [Reference];

    public override IReadOnlyList<GftType> OperandTypes => [Reference.BaseType];

    public override bool MayThrow => true;

    public override string Operation => "load";

    public ClrReferenceType Type => (ClrReferenceType)Reference.BaseType;

    internal override StepEffects Effects => StepEffects.None;
}

/// <summary>Writes what a <c>ref</c> result refers to, and gives <c>void</c>.</summary>
internal sealed record ClrStore(Span Span, Variable Result, Variable Reference, Variable Value) : ClrInstruction(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [Reference, Value];

    public override IReadOnlyList<GftType> OperandTypes => [Reference.BaseType, Referent];

    public override bool MayThrow => true;

    public override string Operation => "store";

    public GftType Referent => ((ClrReferenceType)Reference.BaseType).Referent;

    internal override StepEffects Effects => StepEffects.None;
}

/// <summary>A .NET primitive, <c>decimal</c>, string or enum (given by its number); with no value, the zero or null of the result's type.</summary>
public sealed record ClrConstant(Span Span, Variable Result, object? Value) : ClrInstruction(Span, Result)
{
    public override string Operation => FormattableString.Invariant($"constant {Value ?? "default"}");

    internal override StepEffects Effects => StepEffects.None;
}

/// <summary>C#'s unchecked cast among primitive numbers and enums; or no change at all, between two names of one run-time type.</summary>
public sealed record ClrConvert(Span Span, Variable Result, Variable Source) : ClrInstruction(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [Source];

    public override IReadOnlyList<GftType> OperandTypes => [Source.BaseType];

    public override string Operation => $"convert to {Result.BaseType}";

    internal override StepEffects Effects => StepEffects.None;
}

/// <summary>Makes the result's <see cref="ClrArrayType"/>.</summary>
public sealed record ClrPack(Span Span, Variable Result, IReadOnlyList<Variable> Elements) : ClrInstruction(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => Elements;

    public override IReadOnlyList<GftType> OperandTypes => [.. Elements.Select(_ => ClrSubtyping.ElementOf(Result.BaseType) ?? GftType.Error)];

    public override string Operation => $"new {Result.BaseType}";

    internal override StepEffects Effects => StepEffects.None;
}

/// <summary>Makes a delegate, of the result's type, that calls <paramref name="Invoke"/> on a function value. That method takes and gives no permission.</summary>
public sealed record ClrDelegate(Span Span, Variable Result, Variable Function, MethodSymbol Invoke) : ClrInstruction(Span, Result)
{
    public override IReadOnlyList<Variable> Operands => [Function];

    public override IReadOnlyList<GftType> OperandTypes => [Function.BaseType];

    public override string Operation => $"delegate {Result.BaseType}";

    internal override StepEffects Effects => StepEffects.None;
}
