using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary><c>foreach</c> over a string, or over anything with C#'s <c>GetEnumerator</c> pattern or an <c>IEnumerable</c>.</summary>
internal sealed class Enumeration(BodyTyper body, Foreach loop)
{
    private readonly Span _span = loop.Syntax.Collection.Span;

    private ReferenceSet References => body.Program.References;

    public bool Translate(Operand collection)
    {
        GftType type = body.Moves.TypeOf(collection);
        if (type == GftType.String && References.ViewOf(type) is { } view && view.Property(nameof(string.Length))?.Getter is { } length)
        {
            OverString(body.Values.Snapshot(body.Values.Narrowed(collection), _span), length, view.Indexers(setters: false).First());
            return true;
        }

        // An old collection's own enumerator gives `object`, though it has a typed one too.
        List<Protocol> found = [.. Supertypes.Of(type, References).Select(ProtocolOf).OfType<Protocol>()];
        if ((found.Find(each => each.Current.Result is not DynType) ?? found.FirstOrDefault()) is not { } protocol)
        {
            return false;
        }

        Variable enumerator = Call(protocol.Start, body.Values.Narrowed(collection), protocol.Start.Result.NonNull).Variable;
        void Loop() => loop.Run(
            () => body.Conditions.Test(Advance(protocol.MoveNext, enumerator)),
            () => new ValuePlace(body, Call(protocol.Current, enumerator, protocol.Current.Result)),
            () => { });

        if (DisposerOf(enumerator.BaseType) is { } dispose)
        {
            body.Exceptions.TryFinally(loop.Syntax.Span.FirstWord, [loop.Syntax.Body], Loop, () => Call(dispose, enumerator, GftType.Void));
        }
        else
        {
            Loop();
        }

        return true;
    }

    private static ClrMember? Plain(ImportedType type, string name) =>
        type.Methods(name).FirstOrDefault(method => method is { IsStatic: false, Arity: 0, Parameters.Count: 0 } && method.WhyUnsupported() is null);

    private static Protocol? ProtocolOf(ImportedType collection) =>
        Plain(collection, "GetEnumerator") is { Result.NonNull: ImportedType enumerator } start
        && Plain(enumerator, "MoveNext") is { } moveNext && moveNext.Result == GftType.Bool
        && enumerator.Property("Current")?.Getter is { IsStatic: false } current && current.WhyUnsupported() is null
            ? new Protocol(start, moveNext, current)
            : null;

    // The enumerators that are known to be inert have nothing to dispose of.
    private ClrMember? DisposerOf(GftType enumerator)
    {
        ImportedType disposable = References.SystemType(nameof(IDisposable));
        return enumerator is ImportedType own && own.IsSubtypeOf(disposable) && !(Plain(own, nameof(IDisposable.Dispose)) is { } dispose && Inertness.IsInert(dispose, [own]))
            ? Plain(disposable, nameof(IDisposable.Dispose))
            : null;
    }

    private Operand Call(ClrMember member, Variable receiver, GftType result) =>
        body.DotNet.Steps.Emit(member, [receiver], result, _span, Inertness.IsInert(member, [receiver.BaseType]) ? ClrEffect.Inert : ClrEffect.Reentrant);

    private Operand Advance(ClrMember moveNext, Variable enumerator)
    {
        Operand hasNext = Call(moveNext, enumerator, GftType.Bool);
        if (moveNext.MutatesReceiver)
        {
            body.Flow.Emit(new ClrOutput(_span, enumerator, moveNext, ClrOutput.Receiver));
        }

        return hasNext;
    }

    private void OverString(Variable text, ClrMember length, ClrMember character)
    {
        Operand index = new(body.Values.Literal(0, _span).Variable, _span);
        loop.Run(
            () => body.Conditions.Test(body.Operators.Apply(index, BinaryOperator.Less, Call(length, text, GftType.Int), _span)),
            () => new ValuePlace(body, body.DotNet.Steps.Emit(character, [text, index.Variable], GftType.Char, _span, ClrEffect.Inert)),
            () => body.Flow.Emit(new Binary(_span, index.Variable, index.Variable, BinaryOperator.Add, body.Values.Literal(1, _span).Variable, GftType.Int)));
    }

    private sealed record Protocol(ClrMember Start, ClrMember MoveNext, ClrMember Current);
}
