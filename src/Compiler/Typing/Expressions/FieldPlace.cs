using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Runtime.DotNet;

namespace Gft.Compiler.Typing;

/// <summary><c>x.f</c> on an object, a fixed object or <c>Dyn</c>. The field is looked up at each use, in the type that the owner has by then.</summary>
/// <param name="owner">A value, or a place that can be lent.</param>
internal sealed class FieldPlace(BodyTyper body, Span span, Place owner, Identifier name) : Place(body, span)
{
    public override GftType Type => (Moved, owner.Type) switch
    {
        ({ } moved, _) => Flow.TypeOf(moved.Holder),
        (_, DynType) => GftType.Dyn,
        _ => Field?.Type ?? GftType.Error,
    };

    public override StateSet? States =>
        Moved is { } moved ? Body.Narrowing.StatesOf(moved.Holder) : StateSet.Both(Known?.States, base.States);

    public override bool CanLend =>
        Body.Program.Rules == Rules.Practical && Type.ObjectPart is { Access: Access.Full } && owner.Type is FixedType or ObjectType { Permission.CanWrite: true };

    public override bool IsStorage => Field is not null;

    public override string? WhyOutOfReach => owner switch
    {
        { Type: ObjectType { Permission.CanWrite: false } known } => $"its owner is only `{known}`",
        FieldPlace { Lent: null, CanLendAcrossCalls: false } => "its owner is in a field that cannot be lent during a call",
        _ => null,
    };

    public FieldSymbol? Field => owner.ClassWith(name.Text)?.FindField(name.Text);

    /// <summary>The variable that the owner is, if it is one.</summary>
    public Variable? OwnerVariable => (owner as ValuePlace)?.Operand.Variable;

    /// <summary>Whether a pattern that names the field can let it move with its owner.</summary>
    public bool MovesWithOwner => CanLend && (Moved is not null || (OwnerVariable is not null && IsOwnedThroughout));

    /// <summary>Not null while the field's loan has outlasted the operation that opened it.</summary>
    public MovedField? Moved =>
        !Flow.Moved.IsEmpty && Root is { } root && Field is { } member ? Body.MovedFields.Find(root, member) : null;

    /// <summary>The variable that has the owner's permission now, if one has.</summary>
    private Variable? Root => OwnerVariable ?? (owner as FieldPlace)?.Holder;

    private Variable? Holder => Lent?.Variable ?? Moved?.Holder;

    /// <summary>The variable that this field is on loan to, if the loan is one that an operation opened for itself.</summary>
    private Operand? Lent =>
        !Flow.Scope.Loans.IsEmpty && Root is { } root && Field is { } member && Body.Loans.Find(root, member) is { IsNamed: false } loan
            ? new Operand(loan.Borrower, Span)
            : null;

    private Knowledge? Known
    {
        get
        {
            Knowledge? ofOwner = Root is { } root ? Flow.Context[root]?.Known : (owner as FieldPlace)?.Known;
            return ofOwner is { Fields.IsEmpty: false } && Field is { } member ? ofOwner.Fields.GetValueOrDefault(member) : null;
        }
    }

    // A call may demote the owner, which must still have the field when the loan ends.
    private bool CanLendAcrossCalls =>
        CanLend
        && owner.Type.Demote().NamedClass?.FindField(name.Text) == Field
        && owner is not FieldPlace { Lent: null, CanLendAcrossCalls: false };

    private bool IsOwnedThroughout => OwnerVariable is { } root
        ? Body.MovedFields.CanMove(root)
        : owner is FieldPlace { CanLend: true, IsOwnedThroughout: true };

    private Flow Flow => Body.Flow;

    /// <summary>Records that a test has shown the field's object to be in one of these states.</summary>
    public void Learn(StateSet states)
    {
        // An arm that cannot run is checked as if only its own test were known.
        bool isSupposed = Flow.Reach == Reach.Impossible;
        if (Moved is { } moved && isSupposed)
        {
            Body.Narrowing.Suppose(moved.Holder, states, Span);
        }
        else if (Moved is { } held)
        {
            Body.Narrowing.Learn(held.Holder, states);
        }
        else if (Root is { } root && Field is { } member)
        {
            Knowledge? known = isSupposed ? null : Known;
            Body.Loans.Remember(root, member, (known ?? Knowledge.None).Within(states));
        }
    }

    // (TRfield), (TRfield_d)
    public override Operand Read()
    {
        if (Moved is { } moved && Body.Loans.IsAtHome(moved.Owner, moved.Field, Span))
        {
            Variable view = Body.Moves.Split(new Operand(moved.Holder, Span), Type.MaximalResidual(), new Need(Span, "this"));
            return new Operand(view, Span);
        }

        StateSet? states = Known?.States;
        Operand target = (owner as FieldPlace)?.Holder is { } holder ? new Operand(holder, owner.Span) : owner.Read();
        Operand value = Body.Moves.TypeOf(target) is DynType
            ? Flow.Compute(GftType.Dyn, Span, result => new DynamicRead(Span, result, target.Variable, name.Text))
            : Locate(target, writing: null) is { } location
                ? Flow.Compute(location.Type.MaximalResidual(), Span, result => new Read(Span, result, location), CauseKind.ReadFromField)
                : Flow.Failed(Span);
        Body.Narrowing.Learn(value.Variable, states);
        if (owner is not ValuePlace)
        {
            Body.Moves.Release(target);
        }

        return value;
    }

    /// <summary>Whether reading the field would not give the type, but taking it from its owner could.</summary>
    public bool MustBeTakenAs(GftType? wanted) =>
        wanted?.ObjectPart is { Permission.CanWrite: true } && CanLend && IsOwnedThroughout;

    /// <summary>Gives the field's holder to an operation that will take its permission; null after an error.</summary>
    public Operand? TakeOut()
    {
        Operand? target = owner is FieldPlace outer ? outer.Lent ?? outer.TakeOut() : owner.Read();
        return target is { } found && Locate(found, writing: null) is { } location ? Body.MovedFields.Take(location, Span) : null;
    }

    public override Operand Finish(GftType? expected = null)
    {
        if (Body.Program.Mistake == PlantedMistake.FieldMovedTwice && Moved is { WasTaken: true } taken && expected is ObjectType)
        {
            Flow.Define(taken.Holder, taken.Field.Type, new Cause(CauseKind.ReadFromField, Span));
        }

        if (!MustBeTakenAs(expected))
        {
            return base.Finish(expected);
        }

        return TakeOut() ?? Flow.Failed(Span);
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
        if (Locate(target, writing: null, isAssigned: !givesOld) is not { } location)
        {
            Body.Moves.Release(value);
            return Flow.Failed(operation);
        }

        Variable taken = Body.Operands.Take(value, location.Type, new Need(operation, $"the field `{name.Text}`"));
        if (Body.Moves.TypeOf(target) is ObjectType { Permission.CanWrite: false } known)
        {
            Body.Mismatches.ReportNotWritable(target, known, $"assign `{name.Text}`", Span);
        }

        if (Body.MovedFields.Find(target.Variable, location.Field) is { } moved)
        {
            return Refill(moved, taken, value, operation, givesOld);
        }

        TransientSet before = Body.Unfinished.FieldStates(target.Variable, location.Field);
        Body.Unfinished.NoteField(target.Variable, location.Field, Body.Unfinished.StatesOf(taken), operation);
        return Body.Loans.Swap(location, taken, value, before, givesOld ? operation : Span, operation, givesOld);
    }

    private Operand Refill(MovedField moved, Variable taken, Operand value, Span operation, bool givesOld)
    {
        Operand held = new(moved.Holder, Span);
        Need need = new(operation, "`:=:`");
        Operand old = givesOld ? new Operand(Body.Moves.Split(held, Body.Moves.TypeOf(held), need), operation) : value;
        Body.Unfinished.NoteField(moved.Owner, moved.Field, Body.Unfinished.StatesOf(taken), operation);
        Body.MovedFields.Refill(moved, taken, operation);
        Body.Moves.Release(value);
        return old;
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

    private FieldLocation? Locate(Operand target, string? writing, bool isAssigned = false)
    {
        GftType type = new ValuePlace(Body, target).ClassWith(name.Text) is { Kind: ClassKind.State } having
            ? Body.Narrowing.Fit(target.Variable, having, Span)
            : Body.Moves.TypeOf(target);
        if (type is NullableType or NullType)
        {
            Body.Mismatches.ReportNullable(target, $"`.{name.Text}` needs an object");
        }
        else if (type.NamedClass is not { } @class)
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
        else if (Body.Places.IsAccessible(field, field.Owner, name.Span) && Body.Loans.IsAtHome(target.Variable, field, Span, isAssigned))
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
