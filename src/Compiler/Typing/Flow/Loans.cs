using System.Collections.Immutable;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>Moves permissions in and out of fields and elements: for good with a swap, or for a while with a loan.</summary>
internal sealed class Loans(FlowTyper body)
{
    private Flow Flow => body.Flow;

    public bool IsBorrower(Variable variable) => !Flow.Scope.Loans.IsEmpty && Flow.Scope.Loans.Exists(loan => loan.Borrower == variable);

    public OpenLoan? Find(Variable root, FieldSymbol field) =>
        Flow.Scope.Loans.IsEmpty ? null : Flow.Scope.Loans.Find(loan => loan.Root == root && (loan.Location as FieldLocation)?.Field == field);

    /// <summary>Reports a field that is plainly on loan, which would fail when it runs.</summary>
    public bool IsAtHome(Variable root, FieldSymbol field, Span use)
    {
        if (Find(root, field) is not { } loan)
        {
            return true;
        }

        body.Report(new Diagnostic(Code.NotEnoughPermission, use, $"the field `{field.Name}` is lent out here")
            .WithLabel(loan.Span, loan.Borrower.Name is { } name ? $"it is lent to `{name}` here" : "it is lent here")
            .WithHelp(loan.Borrower.Name is { } borrower ? $"use `{borrower}` instead" : "one call can borrow a field only once"));
        return false;
    }

    /// <summary>Stores <paramref name="taken"/>, which came from <paramref name="source"/>.</summary>
    /// <param name="unfinished">The transient states that the old value may be in.</param>
    public Operand Swap(Location location, Variable taken, Operand source, ImmutableHashSet<ClassSymbol> unfinished, Span oldSpan, Span operation, bool givesOld)
    {
        Operand old = source;
        if (givesOld || location.Type.ObjectPart is not null)
        {
            old = Flow.Compute(location.Type, oldSpan, result => new Swap(operation, result, location, taken));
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

    /// <summary>Lends the location until the current scope is left.</summary>
    public Operand Lend(Location location, Variable root, Span span, Identifier? name)
    {
        Variable borrower = Flow.NewVariable(name?.Text, location.Type, name?.Span ?? span);
        Flow.Emit(new Lend(span, borrower, location));
        Flow.Define(borrower, location.Type, new Cause(CauseKind.ReadFromField, span));
        if (location is FieldLocation { Field: var field })
        {
            body.Unfinished.SetStates(borrower, body.Unfinished.FieldStates(root, field));
        }

        OpenLoan loan = new(borrower, location, root, span);
        GftType ownerType = Flow.TypeOf(root);
        Flow.OnExit(exit => GiveBack(loan, ownerType, exit));
        Flow.AddLoan(loan);
        Flow.Pin(root, "one of its fields is lent out");
        return new Operand(borrower, span);
    }

    private void GiveBack(OpenLoan loan, GftType ownerType, Span exit)
    {
        (Variable borrower, Location location) = (loan.Borrower, loan.Location);
        if (Flow.TypeOf(borrower) is var left and not DynType && !left.IsSubtypeOf(location.Type))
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
        Flow.Bind(borrower, null);
    }

    private void RequireOwner(OpenLoan loan, FieldSymbol field, GftType ownerType, Span exit)
    {
        if (ownerType is not ObjectType { Permission: var permission })
        {
            return;
        }

        GftType now = Flow.TypeOf(loan.Root);
        Operand owner = new(loan.Root, exit);
        if (now is DynType)
        {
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
