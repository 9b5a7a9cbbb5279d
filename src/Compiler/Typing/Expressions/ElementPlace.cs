using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime.DotNet;

namespace Gft.Compiler.Typing;

/// <summary><c>a[i]</c> on an array: a field that anyone with the array may write.</summary>
internal sealed class ElementPlace(BodyTyper body, Span span, ElementLocation location) : Place(body, span)
{
    public override GftType Type => location.Type;

    public override bool CanLend => Body.Program.Rules == Rules.Practical && location.IsLendable;

    public override bool IsStorage => true;

    public override Address OpenAddress() => new LocationAddress(location);

    public override Operand Read() => Body.Flow.Compute(Type.MaximalResidual(), Span, result => new Read(Span, result, location), CauseKind.ReadFromField);

    public override Operand Write(Operand value, Span operation, bool givesOld)
    {
        Variable taken = Body.Operands.Take(value, Type, new Need(operation, "the array"));

        // Which slots of a nullable array are empty is the program's own bookkeeping, so overwriting one draws no warning.
        return Body.Loans.Swap(
            location, taken, value, Type is NullableType && !givesOld ? [] : Body.Program.Transients.Of(Type), givesOld ? operation : Span, operation, givesOld);
    }

    public override Operand Open(Identifier? borrower = null)
    {
        if (!CanLend)
        {
            return Read();
        }

        ElementLocation steady = new(Body.Values.Snapshot(location.Array, Span), Body.Values.Snapshot(location.Index, Span), Type);
        return Body.Loans.Lend(steady, steady.Array, Span, borrower);
    }
}

/// <summary><c>d[i]</c> on <c>Dyn</c>.</summary>
internal sealed class DynamicElementPlace(BodyTyper body, Span span, Variable target, Variable index, object? indexConstant)
    : Place(body, span)
{
    public override GftType Type => GftType.Dyn;

    public override Operand Read() => Body.Flow.Compute(Type, Span, result =>
        new DynamicReadElement(Span, result, target, index) { Written = WrittenOperands.Of([indexConstant]) });

    public override Operand Write(Operand value, Span operation, bool givesOld)
    {
        Variable stored = Body.Places.GiveToDyn(value, operation);
        return Body.Flow.Compute(Type, operation, result =>
            new DynamicSwapElement(operation, result, target, index, stored)
            {
                IsAssignment = !givesOld,
                Written = WrittenOperands.Of(indexConstant, value.Constant),
            });
    }
}

/// <summary><c>a.Length</c>.</summary>
internal sealed class LengthPlace(BodyTyper body, Span span, Variable array) : Place(body, span)
{
    public const string Name = "Length";

    public override GftType Type => GftType.Int;

    public override Operand Read() => Body.Flow.Compute(Type, Span, result => new ArrayLength(Span, result, array));

    public override Operand Write(Operand value, Span operation, bool givesOld)
    {
        Body.Report(Code.NotAssignable, Span, "the length of an array never changes");
        return Body.Flow.Failed(operation);
    }
}
