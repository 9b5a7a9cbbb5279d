using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>A .NET property, field or indexer, with its receiver and indices evaluated.</summary>
internal sealed class ClrPlace(BodyTyper body, Span span, string description, Receiver? receiver, ClrProperty property, IReadOnlyList<Variable> indices) : Place(body, span)
{
    public override GftType Type => property.Getter is { } getter ? ClrSteps.ResultOf(getter) : property.Setter?.Parameters[^1].Type ?? GftType.Error;

    public override bool IsStorage => property.Getter is { Kind: ClrMemberKind.ReadField, IsConstant: false };

    public override bool IsLoopVariable => receiver is { IsLoopVariable: true };

    public override string? WhyOutOfReach => property.Setter is null ? null : receiver?.WhyOutOfReach;

    public override void Anchor() => receiver?.Anchor();

    public override Address? OpenAddress()
    {
        if (property is not { Getter: { Kind: ClrMemberKind.ReadField } field, Setter: not null })
        {
            return null;
        }

        if (receiver is null)
        {
            // Reading it runs its class's initialiser, which may call back.
            Read();
            return new ClrFieldAddress(null, field);
        }

        new MemberUseRules(Body).Check(field, Span);
        if (!ClrSubtyping.IsValueType(receiver.Type))
        {
            return new ClrFieldAddress(receiver.Value.Variable, field);
        }

        return receiver.OpenAddress() is { } outer ? new NestedAddress(outer, field) : null;
    }

    public override void Release() => receiver?.Release();

    public override Operand Read()
    {
        if (property.Getter is not { } getter)
        {
            Body.Report(Code.TypeMismatch, Span, $"{description} can be assigned, but not read");
            return Body.Flow.Failed(Span);
        }

        if (!getter.IsConstant)
        {
            return Body.DotNet.Steps.Call(getter, receiver, indices, Type, Span);
        }

        new MemberUseRules(Body).Check(getter, Span);
        return Body.DotNet.Constants.Make(getter.Constant, getter.Constant is null ? Type.OrNull() : Type.NonNull, Span);
    }

    public override Operand Write(Operand value, Span operation, bool givesOld)
    {
        if (property.Setter is not { } setter)
        {
            Body.Report(Code.NotAssignable, Span, $"{description} is read-only");
            Body.Moves.Release(value);
            return Body.Flow.Failed(operation);
        }

        Variable stored = Body.Operands.TakeLast(value, setter.Parameters[^1].Type, new Need(operation, description));
        Operand? old = givesOld ? Read() : null;
        Operand done = Body.DotNet.Steps.Call(setter, receiver, [.. indices, stored], GftType.Void, operation);
        return old ?? done;
    }
}
