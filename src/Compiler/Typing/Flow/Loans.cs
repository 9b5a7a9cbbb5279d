using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>Moves permissions in and out of fields and elements: for good with a swap, or for a while with a loan.</summary>
internal sealed class Loans(FlowTyper body)
{
    private Flow Flow => body.Flow;

    public bool IsBorrower(Variable variable) => !Flow.Scope.Loans.IsEmpty && Flow.Scope.Loans.Exists(loan => loan.Borrower == variable);

    public OpenLoan? Find(Variable root, FieldSymbol field) =>
        Flow.Scope.Loans.IsEmpty ? null : Flow.Scope.Loans.Find(loan => loan.Root == root && (loan.Location as FieldLocation)?.Field == field);

    /// <summary>Reports a field that is plainly on loan, which would fail when it runs.</summary>
    /// <param name="isAssigned">A field that moves with its owner can be assigned while a pattern names it.</param>
    public bool IsAtHome(Variable root, FieldSymbol field, Span use, bool isAssigned = false)
    {
        OpenLoan? named = !isAssigned && body.MovedFields.Find(root, field) is { Alias: { } alias, LeftOutAt: { } since } moved
            ? new OpenLoan(alias, moved.Location, root, since) { IsNamed = true }
            : null;
        if ((Find(root, field) ?? named) is not { } loan)
        {
            return true;
        }

        body.Report(new Diagnostic(Code.NotEnoughPermission, use, $"the field `{field.Name}` is lent out here")
            .WithLabel(loan.Span, loan is { IsNamed: true, Borrower.Name: var name } ? $"it is lent to `{name}` here" : "it is lent here")
            .WithHelp(loan is { IsNamed: true, Borrower.Name: var borrower } ? $"use `{borrower}` instead" : "one call can borrow a field only once"));
        return false;
    }

    /// <summary>Stores <paramref name="taken"/>, which came from <paramref name="source"/>.</summary>
    /// <param name="unfinished">The transient states that the old value may be in.</param>
    public Operand Swap(Location location, Variable taken, Operand source, TransientSet unfinished, Span oldSpan, Span operation, bool givesOld)
    {
        Operand old = source;
        if (location is FieldLocation written)
        {
            Remember(written.Owner, written.Field, null);
        }

        if (givesOld || location.Type.ObjectPart is not null)
        {
            bool refills = !givesOld && location.IsLendable && body.Program.Rules == Rules.Practical;
            GftType oldType = refills ? location.Type.OrNull() : location.Type;
            old = Flow.Compute(oldType, oldSpan, result => new Swap(operation, result, location, taken) { Refills = refills });
            body.Unfinished.SetStates(old.Variable, unfinished);
            if (!givesOld)
            {
                body.Moves.Release(old.Variable, operation, "is overwritten");
            }
        }
        else
        {
            Flow.Emit(new Swap(operation, null, location, taken));
        }

        body.Moves.Consume(taken);
        body.Moves.Release(source);
        return old;
    }

    /// <summary>Lends the location until the current scope is left; or, for a field that can move with its owner, at least that long.</summary>
    public Operand Lend(Location location, Variable root, Span span, Identifier? name)
    {
        FieldLocation? movable = name is null && location is FieldLocation field && body.MovedFields.CanMove(root) ? field : null;
        Variable borrower = movable is null ? Flow.NewVariable(name?.Text, location.Type, name?.Span ?? span) : body.MovedFields.Open(movable, span);
        if (movable is null)
        {
            Begin(location, root, borrower, span);
        }

        OpenLoan loan = new(borrower, location, root, span) { IsNamed = name is not null };
        GftType ownerType = Flow.TypeOf(root);
        Flow.OnExit(exit =>
        {
            if (movable is null || !body.MovedFields.StaysOut(borrower, span))
            {
                GiveBack(loan, ownerType, exit);
            }
        });
        Flow.AddLoan(loan);
        Flow.Pin(root, "one of its fields is lent out");
        return new Operand(borrower, span);
    }

    /// <summary>Moves the location's value, and what is known of it, to the borrower.</summary>
    public void Begin(Location location, Variable root, Variable borrower, Span span)
    {
        Flow.Emit(new Lend(span, borrower, location));
        Flow.Define(borrower, location.Type, new Cause(CauseKind.ReadFromField, span));
        if (location is FieldLocation { Field: var field })
        {
            body.Unfinished.SetStates(borrower, body.Unfinished.FieldStates(root, field));
            if (KnownOf(root, field) is { } known && Flow.Context[borrower] is { } binding)
            {
                Flow.Bind(borrower, binding with { Known = known });
            }

            Remember(root, field, null);
        }
    }

    /// <summary>What is known of the object in a field, beyond the field's type.</summary>
    public Knowledge? KnownOf(Variable owner, FieldSymbol field) => Flow.Context[owner]?.Known.Fields.GetValueOrDefault(field);

    /// <summary>Only a <c>full</c> owner can be sure of what is in its <c>full</c> field.</summary>
    public void Remember(Variable owner, FieldSymbol field, Knowledge? known)
    {
        if (body.IsPrecise && field.Type.ObjectPart is { Access: Access.Full } && Flow.Context[owner] is { Type: ObjectType { Access: Access.Full } } binding)
        {
            Flow.Bind(owner, binding with { Known = binding.Known.WithField(field, known) });
        }
    }

    public void GiveBack(OpenLoan loan, GftType ownerType, Span exit)
    {
        (Variable borrower, Location location) = (loan.Borrower, loan.Location);
        if (body.Narrowing.Fit(borrower, location.Type, exit) is var left and not DynType && !left.IsSubtypeOf(location.Type))
        {
            Label promise = location is FieldLocation { Field: var declared } ? new(declared.Span, $"the field `{declared.Name}` holds `{declared.Type}`") : new(Span.BuiltIn, "");
            body.Mismatches.ReportOutgoing(borrower, location.Type, exit, promise);
        }

        body.Moves.Convert(new Operand(borrower, exit), location.Type, new Need(exit, "the field"));
        if (location is FieldLocation { Field: var field })
        {
            RequireOwner(loan, field, ownerType, exit);
            body.Unfinished.NoteField(loan.Root, field, body.Unfinished.StatesOf(borrower), exit);
        }

        Flow.Emit(new Restore(exit, location, borrower));
        if (location is FieldLocation { Field: var filled })
        {
            Remember(loan.Root, filled, Flow.Context[borrower]?.Known.Copied);
        }

        Flow.Bind(borrower, null);
    }

    private void RequireOwner(OpenLoan loan, FieldSymbol field, GftType ownerType, Span exit)
    {
        if (ownerType is not ObjectType { Permission: var permission })
        {
            return;
        }

        GftType now = body.Narrowing.Fit(loan.Root, field.Owner, exit);
        Operand owner = new(loan.Root, exit);
        if (now is DynType)
        {
            // An owner that has let go is Dyn although the program never asked for that.
            if (Flow.Context[loan.Root] is { PermissionCause: { Kind: CauseKind.LetGo } moved })
            {
                string message = $"`{field.Name}` must be put back here, but {loan.Root.Description} has been given away";
                body.ReportStrict(new Diagnostic(Code.NotEnoughPermission, exit, message)
                    .WithLabel(moved.Span, $"{loan.Root.Description} gave its permission away here")
                    .WithHelp("hand the owner on after the pattern's arm has ended"));
            }

            ClassSymbol lowest = field.Owner.IsSubclassOf(permission.Guarantee) ? field.Owner : permission.Guarantee;
            body.Moves.Convert(owner, new ObjectType(permission, lowest), new Need(exit, "the loan"));
        }
        else if (now is ObjectType { Permission.CanWrite: false } known && known.Class.IsSubclassOf(field.Owner))
        {
            body.Mismatches.ReportNotWritable(owner, known, $"put `{field.Name}` back", exit);
        }
        else if (now is not ErrorType && (now as ObjectType)?.Class.IsSubclassOf(field.Owner) != true)
        {
            Diagnostic error = new Diagnostic(Code.WrongState, exit, $"`{field.Name}` must be put back here, but {loan.Root.Description} may no longer be {field.Owner}");
            error = loan.Span == exit ? error : error.WithLabel(loan.Span, $"`{field.Name}` is lent here");
            body.Report(new DiagnosticExplainer(body).AboutState(error, loan.Root, null).WithHelp("to take the field out for good, make it nullable and swap it with `:=: null`"));
            Flow.Poison(loan.Root);
        }
    }
}
