using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime.Relationships;

namespace Gft.Compiler.Typing.Relationships;

/// <summary>Translates one operation on a set: <c>empty</c>, <c>+</c>, <c>-</c>, <c>==</c>, <c>Count</c>, <c>Contains</c> or <c>foreach</c>.</summary>
internal sealed class Sets(BodyTyper body, Span span)
{
    public const string EmptyName = "empty";
    private readonly Store _store = new(body, span);

    public Operand Empty() => _store.AsSet(_store.Call(nameof(Set), nameof(Set.Empty)), null);

    /// <summary>Null if the operator does not apply.</summary>
    // (TSVarAdd), (TSVarSub)
    public Operand? Binary(Operand left, SetType type, BinaryOperator op, Operand right)
    {
        GftType given = body.Moves.TypeOf(right);
        if (op.IsEquality() && given.NonNull is SetType or DynType)
        {
            (Variable first, Variable second) = (body.Values.AsDyn(left), body.Values.AsDyn(right));
            return body.Flow.Compute(GftType.Bool, span, result => new Binary(span, result, first, op, second, GftType.Dyn));
        }

        ClassSymbol? element = given is DynType ? type.Element : given.NamedClass;
        if (op is not (BinaryOperator.Add or BinaryOperator.Subtract) || element is null || Widened(type.Element, element) is not { } widened)
        {
            return null;
        }

        Variable member = given is DynType ? Navigation.Identify(body, right, element, new Need(span, "the set")) : right.Variable;
        Variable changed = _store.Call(nameof(Set), op == BinaryOperator.Add ? nameof(Set.With) : nameof(Set.Without), body.Values.Narrowed(left), member);
        body.Moves.Release(right, right with { Variable = member });
        return _store.AsSet(changed, op == BinaryOperator.Add ? widened : type.Element);
    }

    public Place Member(Operand set, Identifier name) =>
        new ValuePlace(body, name.Text == nameof(Set.Count) ? new Operand(_store.Call(nameof(Set), name.Text, body.Values.Narrowed(set)), span) : Unknown(name));

    public Operand Call(Operand set, Identifier name, CallExpression call)
    {
        if (name.Text != nameof(Set.Contains) || !body.Calls.HasArity($"`{name.Text}`", 1, call.Arguments.Count, span, Span.BuiltIn))
        {
            return name.Text == nameof(Set.Contains) ? body.Flow.Failed(span) : Unknown(name);
        }

        Operand element = body.Expressions.Evaluate(call.Arguments[0]);
        Variable found = _store.Call(nameof(Set), name.Text, body.Values.Narrowed(set), element.Variable);
        body.Moves.Release(element);
        return new Operand(found, span);
    }

    // (TSFor)
    public void Foreach(Operand set, SetType type, Foreach loop)
    {
        Variable cursor = _store.Call(nameof(Set), nameof(Set.Walk), body.Values.Narrowed(set));
        Variable element = cursor;
        loop.Run(
            () => _store.IsPresent(element = _store.Call(nameof(SetCursor), nameof(SetCursor.Next), cursor)),
            () => new ValuePlace(body, new Operand(_store.As(element, SetType.Seen(type.Element)), span)),
            () => { });
    }

    private static ClassSymbol? Widened(ClassSymbol? held, ClassSymbol added) =>
        held is null ? added : SetType.Holds(held, added) ? held : held.Ancestor(0) == added.Ancestor(0) ? held.CommonAncestor(added) : null;

    private Operand Unknown(Identifier name)
    {
        body.Report(Code.UnknownName, name.Span, $"a set has no such member as `{name.Text}`", "it has `Count` and `Contains(x)`, and works with `+`, `-`, `==` and `foreach`");
        return body.Flow.Failed(span);
    }
}
