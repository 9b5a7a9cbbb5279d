using Gft.Compiler.Interop;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>Where a value of a .NET value type lives, for a <see cref="ClrCall"/> to change it there.</summary>
internal abstract record Address(GftType Type)
{
    public abstract IReadOnlyList<Variable> Operands { get; }

    /// <summary>The outermost struct that this is a part of; itself if it is part of none.</summary>
    public virtual Address Root => this;
}

/// <summary>The variable may have the nullable type, if a test has shown that it is not null.</summary>
internal sealed record VariableAddress(Variable Variable) : Address(Variable.BaseType.NonNull)
{
    public override IReadOnlyList<Variable> Operands => [Variable];
}

/// <summary>An array element, or a field that holds a mutable struct. An index out of range is GFT2005.</summary>
internal sealed record LocationAddress(Location Location) : Address(Location.Type)
{
    /// <summary>
    /// Whether code that runs meanwhile could change the owner's state, and so give the field's storage to another
    /// field. The field is then on loan during the call, which makes such a change fail.
    /// </summary>
    public bool IsOwnerShared { get; init; }

    public override IReadOnlyList<Variable> Operands => Location.Operands;
}

/// <summary>A field of a .NET object; with no <paramref name="Owner"/>, a static one.</summary>
internal sealed record ClrFieldAddress(Variable? Owner, ClrMember Field) : Address(Field.Result)
{
    public override IReadOnlyList<Variable> Operands => Owner is null ? [] : [Owner];
}

/// <summary>A field of the struct at another address.</summary>
internal sealed record NestedAddress(Address Struct, ClrMember Field) : Address(Field.Result)
{
    public override IReadOnlyList<Variable> Operands => Struct.Operands;

    public override Address Root => Struct.Root;
}

/// <summary>What a variable of a <see cref="ClrReferenceType"/> refers to.</summary>
internal sealed record ReferenceAddress(Variable Reference, GftType Type) : Address(Type)
{
    public override IReadOnlyList<Variable> Operands => [Reference];
}

/// <summary>The receiver or one parameter of a <see cref="ClrCall"/>, with what the call is given for it.</summary>
/// <param name="Position">The index of the parameter, or <see cref="ClrOutput.Receiver"/>.</param>
/// <param name="Passing">A struct's receiver counts as <c>in</c> if it is given as a value, since it is a copy.</param>
internal sealed record ClrInput(int Position, GftType Type, ClrPassing Passing)
{
    public Variable? Value { get; init; }

    public Address? Address { get; init; }
}
