using System.Collections.Immutable;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime.DotNet;

namespace Gft.Compiler.Typing;

/// <summary><c>x.f</c> on an object, a fixed object or <c>Dyn</c>. The field is looked up at each use, in the type that the owner has by then.</summary>
/// <param name="owner">A value, or a place that can be lent.</param>
internal sealed class FieldPlace(BodyTyper body, Span span, Place owner, Identifier name) : Place(body, span)
{
    public override GftType Type => owner.Type is DynType ? GftType.Dyn : Field?.Type ?? GftType.Error;

    public override bool CanLend =>
        Body.Program.Rules == Rules.Practical && Type.ObjectPart is { Access: Access.Full } && owner.Type is FixedType or ObjectType { Permission.CanWrite: true };

    public override bool IsStorage => Field is not null;

    public override string? WhyOutOfReach => owner switch
    {
        { Type: ObjectType { Permission.CanWrite: false } known } => $"its owner is only `{known}`",
        FieldPlace { Lent: null, CanLendAcrossCalls: false } => "its owner is in a field that cannot be lent during a call",
        _ => null,
    };

    public FieldSymbol? Field => ClassOf(owner.Type)?.FindField(name.Text);

    /// <summary>The variable that the owner is, if it is one.</summary>
    public Variable? OwnerVariable => (owner as ValuePlace)?.Operand.Variable;

    /// <summary>The variable that this field is on loan to, if the loan is one that an operation opened for itself.</summary>
    private Operand? Lent =>
        (OwnerVariable ?? (owner as FieldPlace)?.Lent?.Variable) is { } root && Field is { } member && Body.Loans.Find(root, member) is { Borrower.Name: null } loan
            ? new Operand(loan.Borrower, Span)
            : null;

    // A call may demote the owner, which must still have the field when the loan ends.
    private bool CanLendAcrossCalls =>
        CanLend
        && ClassOf(owner.Type.Demote())?.FindField(name.Text) == Field
        && owner is not FieldPlace { Lent: null, CanLendAcrossCalls: false };

    private Flow Flow => Body.Flow;

    public static ClassSymbol? ClassOf(GftType type) => (type as ObjectType)?.Class ?? (type as FixedType)?.Class;

    // (TRfield), (TRfield_d)
    public override Operand Read()
    {
        Operand target = (owner as FieldPlace)?.Lent ?? owner.Read();
        Operand value = Body.Moves.TypeOf(target) is DynType
            ? Flow.Compute(GftType.Dyn, Span, result => new DynamicRead(Span, result, target.Variable, name.Text))
            : Locate(target, writing: null) is { } location
                ? Flow.Compute(location.Type.MaximalResidual(), Span, result => new Read(Span, result, location), CauseKind.ReadFromField)
                : Flow.Failed(Span);
        if (owner is not ValuePlace)
        {
            Body.Moves.Release(target);
        }

        return value;
    }

    // (TRswap)
    public override Operand Write(Operand value, Span operation, bool givesOld)
    {
        Scope outer = Flow.Scope;
        Operand target = OpenOwner();
        Operand old = Body.Moves.TypeOf(target) is DynType
            ? WriteDynamic(target, value, operation, givesOld)
            : WriteStatic(target, value, operation, givesOld);
        Flow.Leave(outer, operation);
        return old;
    }

    public override Operand Open(Identifier? borrower = null)
    {
        if (!CanLend)
        {
            return Read();
        }

        Operand target = OpenOwner();
        return Locate(target, $"lend `{name.Text}`") is { } location ? Body.Loans.Lend(location, target.Variable, Span, borrower) : Flow.Failed(Span);
    }

    public override Address? OpenAddress()
    {
        if (!Type.IsMutableStruct() || WhyOutOfReach is not null)
        {
            return null;
        }

        Operand target = OpenOwner();
        bool isShared = Body.Moves.TypeOf(target) is ObjectType { Access: Access.Shared };
        return Locate(target, writing: null) is { } location ? new LocationAddress(location) { IsOwnerShared = isShared } : null;
    }

    public override void Release() => owner.Release();

    private Operand OpenOwner() => (owner as FieldPlace)?.Lent ?? owner.Open();

    private Operand WriteStatic(Operand target, Operand value, Span operation, bool givesOld)
    {
        if (Locate(target, writing: null) is not { } location)
        {
            Body.Moves.Release(value);
            return Flow.Failed(operation);
        }

        Variable taken = Body.Operands.Take(value, location.Type, new Need(operation, $"the field `{name.Text}`"));
        if (Body.Moves.TypeOf(target) is ObjectType { Permission.CanWrite: false } known)
        {
            Body.Mismatches.ReportNotWritable(target, known, $"assign `{name.Text}`", Span);
        }

        ImmutableHashSet<ClassSymbol> before = Body.Unfinished.FieldStates(target.Variable, location.Field);
        Body.Unfinished.NoteField(target.Variable, location.Field, Body.Unfinished.StatesOf(taken), operation);
        return Body.Loans.Swap(location, taken, value, before, givesOld ? operation : Span, operation, givesOld);
    }

    // (TRswap_d)
    private Operand WriteDynamic(Operand target, Operand value, Span operation, bool givesOld)
    {
        Variable stored = Body.Places.GiveToDyn(value, operation);
        return Flow.Compute(GftType.Dyn, operation, result =>
            new DynamicSwap(operation, result, target.Variable, name.Text, stored)
            {
                IsAssignment = !givesOld,
                Written = WrittenOperands.Of([value.Constant]),
            });
    }

    private FieldLocation? Locate(Operand target, string? writing)
    {
        GftType type = Body.Moves.TypeOf(target);
        if (type is NullableType or NullType)
        {
            Body.Mismatches.ReportNullable(target, $"`.{name.Text}` needs an object");
        }
        else if (ClassOf(type) is not { } @class)
        {
            return null;
        }
        else if (@class.FindField(name.Text) is not { } field)
        {
            ReportNoField(target, @class);
        }
        else if (writing is not null && type is ObjectType { Permission.CanWrite: false } known)
        {
            Body.Mismatches.ReportNotWritable(target, known, writing, Span);
        }
        else if (Body.Places.IsAccessible(field, field.Owner, name.Span) && Body.Loans.IsAtHome(target.Variable, field, Span))
        {
            return new FieldLocation(Body.Values.Narrowed(target), field);
        }

        return null;
    }

    private void ReportNoField(Operand target, ClassSymbol @class)
    {
        if (Body.Program.IsMember(@class, name.Text))
        {
            Body.Report(Code.TypeMismatch, Span, $"`{name.Text}` is a method, not a field", $"call it, as in `{name.Text}()`, or wrap the call in a lambda");
        }
        else
        {
            Body.Mismatches.ReportMissing(target, name, Span);
        }
    }
}
