using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>A <c>full</c> element of a standard list, which <c>foreach</c> lends straight from the list's array, as <c>lend</c> does.</summary>
internal sealed class ListElementPlace(BodyTyper body, StandardCollection standard, Operand list, Variable index, Func<Operand> view)
    : Place(body, list.Span)
{
    // Every release of the list has these two private members.
    private const string SlotsName = "slots";
    private const string SlotOfName = "occupied";

    public override GftType Type => standard.Element;

    public override bool CanLend => true;

    /// <summary>Set if a loop that needs the loan must be refused.</summary>
    public string? WhyNotLent { get; init; }

    private Flow Flow => Body.Flow;

    public override Operand Read() => view();

    public override Operand Open(Identifier? borrower = null)
    {
        // The first release refused this, so the body has no plain behaviour to keep.
        Body.Work.NeedsPrecision = true;
        if (WhyNotLent is { } reason)
        {
            Body.Report(Code.NotEnoughPermission, Span, $"this loop needs its elements lent, but {reason}");
            return Flow.Failed(Span);
        }

        Operand lent = Slot().Open(borrower);
        if (Type is not NullableType)
        {
            Fork isEmpty = Body.Patterns.TestNull(lent, Span);
            Flow.Along(isEmpty.True, () => standard.ThrowMisfit(Span));
            Flow.Resume(isEmpty.False);
        }

        Flow.OnExit(exit => RequireElement(lent.Variable, exit));
        return lent;
    }

    private ElementPlace Slot()
    {
        ClassSymbol @class = standard.Class;
        if (@class.FindField(SlotsName) is not { Type: ArrayType array } slots || @class.FindMethod(SlotOfName) is not { } slotOf)
        {
            throw new InvalidOperationException($"`{@class}` has no slots");
        }

        List<Place> operands = [new ValuePlace(Body, list), new ValuePlace(Body, new Operand(index, Span))];
        Operand slot = Body.Invocations.Invoke(slotOf, operands, Span, dispatchClass: null);
        FieldLocation field = new(Body.Values.Narrowed(list), slots);
        Operand storage = Flow.Compute(array, Span, result => new Read(Span, result, field));
        return new ElementPlace(Body, Span, new ElementLocation(storage.Variable, slot.Variable, array.Element));
    }

    // The loan makes this check too, but would speak of a nullable field.
    private void RequireElement(Variable lent, Span exit)
    {
        GftType left = Body.Narrowing.Fit(lent, Type, exit);
        if (left is DynType || left.IsSubtypeOf(Type.OrNull()) || Flow.Context[lent] is not { } binding)
        {
            return;
        }

        string name = lent.Description;
        GftType actual = left.NarrowedTo(Body.Narrowing.StatesOf(lent));
        Diagnostic error = new Diagnostic(Code.OutgoingTypeNotMet, exit, $"{name} must be left `{Type}`, but here it is `{actual}`")
            .WithLabel(Span, $"this collection holds `{Type}`, and only lends it");
        error = actual.ObjectPart is { Access: Access.Full }
            ? new DiagnosticExplainer(Body).AboutState(error, lent, Type.ObjectPart)
            : error.WithLabel(binding.PermissionCause.Span, $"{name} gave its permission away here");
        Body.Report(error.WithHelp("to keep an element or leave it in another state, take it out of the collection"), name);
        Flow.Poison(lent);
    }
}
