using System.Collections;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary><c>foreach</c> over a string, or over anything with C#'s <c>GetEnumerator</c> pattern or an <c>IEnumerable</c>.</summary>
internal sealed class Enumeration(BodyTyper body, Foreach loop)
{
    private readonly Span _span = loop.Syntax.Collection.Span;

    private ReferenceSet References => body.Program.References;

    public bool Translate(Place collection)
    {
        GftType type = collection.Type;
        if (type == GftType.String && References.ViewOf(type) is { } view && view.Property(nameof(string.Length))?.Getter is { } length)
        {
            Variable text = body.Values.Snapshot(body.Values.Narrowed(collection.Finish()), _span);
            OverString(text, length, view.Indexers(setters: false).First());
            return true;
        }

        // An old collection's own enumerator gives `object`, though it has a typed one too.
        List<Protocol> found = [.. Supertypes.Of(type, References).Select(ProtocolOf).OfType<Protocol>()];
        if ((found.Find(each => each.Current.Result is not DynType) ?? found.FirstOrDefault()) is not { } protocol)
        {
            return false;
        }

        Variable enumerator = body.DotNet.Steps.Call(protocol.Start, new Receiver(body, collection), [], protocol.Enumerator, _span).Variable;
        collection.Release();
        void Loop() => loop.Run(
            () => body.Conditions.Test(Call(protocol.MoveNext, enumerator, GftType.Bool)),
            () => new ValuePlace(body, Call(protocol.Current, enumerator, protocol.Current.Result)),
            () => { });

        if (DisposalOf(protocol.Enumerator, enumerator) is { } dispose)
        {
            body.Exceptions.TryFinally(loop.Syntax.Span.FirstWord, [loop.Syntax.Body], Loop, _ => dispose(), usesVariables: false);
        }
        else
        {
            Loop();
        }

        return true;
    }

    // An enumerator may be a ref struct, because no variable of the program holds it.
    private bool IsUsable(ClrMember member) => member switch
    {
        { IsStatic: true } or { Arity: > 0 } or { Parameters.Count: > 0 } => false,
        { Name: nameof(IEnumerable.GetEnumerator), ResultPassing: not ClrPassing.Value } => false,
        { Name: nameof(IEnumerable.GetEnumerator) } when member.Result.LivesOnStack() => true,
        _ when member.Owner.LivesOnStack() => References.WhyUnusable(member.Result) is null,
        _ => member.WhyUnsupported() is null,
    };

    private ClrMember? Plain(ImportedType type, string name) => type.Methods(name).FirstOrDefault(IsUsable);

    private Protocol? ProtocolOf(ImportedType collection)
    {
        if (Plain(collection, nameof(IEnumerable.GetEnumerator)) is not { Result.NonNull: ImportedType enumerator } start)
        {
            return null;
        }

        ClrMember? moveNext = Plain(enumerator, nameof(IEnumerator.MoveNext));
        ClrMember? current = enumerator.Property(nameof(IEnumerator.Current))?.Getter;
        return moveNext?.Result == GftType.Bool && current is not null && IsUsable(current)
            ? new Protocol(start, enumerator, moveNext, current)
            : null;
    }

    // Null if there is nothing to dispose of, as with the enumerators that are known to be inert.
    private Action? DisposalOf(ImportedType type, Variable enumerator)
    {
        ImportedType disposable = References.SystemType(nameof(IDisposable));
        ClrMember? own = Plain(type, nameof(IDisposable.Dispose));
        if (Plain(disposable, nameof(IDisposable.Dispose)) is not { } dispose || (own is not null && Inertness.IsInert(own, [type])))
        {
            return null;
        }

        if (type.LivesOnStack() && own?.Result == GftType.Void)
        {
            return () => Call(own, enumerator, GftType.Void);
        }

        if (type.IsSubtypeOf(disposable))
        {
            return () => Call(dispose, enumerator, GftType.Void);
        }

        return type.Definition.IsSealed ? null : () => DisposeIfDisposable(enumerator, disposable, dispose);
    }

    private void DisposeIfDisposable(Variable enumerator, GftType disposable, ClrMember dispose)
    {
        Flow flow = body.Flow;
        Scope outer = flow.Scope;
        Fork fork = flow.Branch((yes, no) => new TestType(_span, enumerator, disposable, yes, no));
        Path disposed = flow.Along(fork.True, () => Call(dispose, body.Values.CopyAs(enumerator, disposable, _span), GftType.Void));
        body.Joins.Meet(outer, _span, disposed, fork.False);
    }

    // A struct enumerator is the loop's own, and every member works on it in place.
    private Operand Call(ClrMember member, Variable receiver, GftType result)
    {
        ClrEffect effect = Inertness.IsInert(member, [receiver.BaseType]) ? ClrEffect.Inert : ClrEffect.Reentrant;
        return ClrSubtyping.IsValueType(receiver.BaseType)
            ? body.DotNet.Steps.Emit(member, [], result, _span, effect, new() { [ClrOutput.Receiver] = new VariableAddress(receiver) })
            : body.DotNet.Steps.Emit(member, [receiver], result, _span, effect);
    }

    private void OverString(Variable text, ClrMember length, ClrMember character)
    {
        Operand index = new(body.Values.Literal(0, _span).Variable, _span);
        loop.Run(
            () => body.Conditions.Test(body.Operators.Apply(index, BinaryOperator.Less, Call(length, text, GftType.Int), _span)),
            () => new ValuePlace(body, body.DotNet.Steps.Emit(character, [text, index.Variable], GftType.Char, _span, ClrEffect.Inert)),
            () => body.Flow.Emit(new Binary(_span, index.Variable, index.Variable, BinaryOperator.Add, body.Values.Literal(1, _span).Variable, GftType.Int)));
    }

    private sealed record Protocol(ClrMember Start, ImportedType Enumerator, ClrMember MoveNext, ClrMember Current);
}
