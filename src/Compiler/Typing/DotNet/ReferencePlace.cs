using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>What the <c>ref</c> result of a .NET method, property or indexer refers to. The member has run already.</summary>
internal sealed class ReferencePlace(BodyTyper body, Operand reference) : Place(body, reference.Span)
{
    private readonly ClrReferenceType _type = (ClrReferenceType)reference.Variable.BaseType;

    public override GftType Type => _type.Referent;

    public override bool IsStorage => true;

    /// <summary>The place that a member's result stands for.</summary>
    public static Place Of(BodyTyper body, Operand result) =>
        result.Variable.BaseType is ClrReferenceType ? new ReferencePlace(body, result) : new ValuePlace(body, result);

    public override Address? OpenAddress() => _type.IsReadOnly ? null : new ReferenceAddress(reference.Variable, Type);

    public override Operand Read() => Body.Flow.Compute(Type, Span, result => new ClrLoad(Span, result, reference.Variable));

    public override Operand Write(Operand value, Span operation, bool givesOld)
    {
        string description = $"what `{_type.Source.QualifiedName}` refers to";
        if (_type.IsReadOnly)
        {
            Body.Report(Code.NotAssignable, Span, $"{description} is read-only");
            Body.Moves.Release(value);
            return Body.Flow.Failed(operation);
        }

        Variable stored = Body.Operands.TakeLast(value, Type, new Need(operation, description));
        Operand? old = givesOld ? Read() : null;
        Operand done = Body.Flow.Compute(GftType.Void, operation, result => new ClrStore(operation, result, reference.Variable, stored));
        return old ?? done;
    }
}
