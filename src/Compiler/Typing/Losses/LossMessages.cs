using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing.Losses;

/// <summary>Words each loss: what was put in where, where it is dropped, and what to do.</summary>
internal sealed class LossMessages(OwnerTypes types, TransientStates transients)
{
    public Diagnostic Of(LostInside loss)
    {
        (Node? owner, string subject, Drop drop, Burden burden) = loss;
        string held = Spelling.WithArticle(burden.State.Name);
        string message = $"{subject} {drop.How} while it {(burden.IsSure ? "still holds" : "may still hold")} {held}";
        if (owner is { IsOnceFunction: true })
        {
            message += burden.IsSure ? ": the function is never called" : ": the function is not called on every path";
        }

        string arrival = burden.Field switch
        {
            null => $"{held} is put in here",
            { Owner.Origin: ClassOrigin.OnceFunction } => $"the `once` function takes {held} here",
            var field when field.Span == burden.Place => $"`{field.Name}` always holds {held}",
            var field => $"`{field.Name}` holds {held} from here",
        };
        return Labelled(new Diagnostic(Code.UnfinishedDropped, drop.Span, message), burden.Place, arrival)
            .WithHelp($"{burden.State} is `transient`: first {Cure(burden)}; or hand its owner on");
    }

    public Diagnostic Of(Weakened loss)
    {
        string finish = Transitions.Finishing(loss.State, transients);
        string cure = $"{loss.State} is `transient`: {finish} before sharing it, or lend it to a `borrowed` parameter";
        if (loss.Drop is not { } drop)
        {
            string message = $"{loss.Subject} becomes `shared` while it is still {loss.State}, and no code can finish it without `full`";
            return new Diagnostic(Code.UnfinishedDropped, loss.Span, message).WithHelp(cure);
        }

        Diagnostic warning =
            new(Code.UnfinishedDropped, drop.Span, $"{loss.Subject} {drop.How} while it is still {loss.State}");
        return Labelled(warning, loss.Span, "its `full` permission became `shared` here, and nothing has finished it since")
            .WithHelp(cure);
    }

    private static Diagnostic Labelled(Diagnostic warning, Span span, string text) =>
        span == warning.Span ? warning : warning.WithLabel(span, text);

    private string Cure(Burden burden)
    {
        string finish = Transitions.Finishing(burden.State, transients);
        return burden.Field switch
        {
            null => $"take each element out and {finish} on it",
            { Owner.Origin: ClassOrigin.OnceFunction } => "call the function",
            var field when !OwnerTypes.IsNeverFinished(field.Type) => $"{finish} on `{field.Name}`",
            { Type: NullableType } field => $"take it out with `{field.Name} :=: null` and {finish} on it",
            { Owner.Kind: ClassKind.State } field =>
                WayOut(field.Owner) ?? $"{finish} on `{field.Name}` and leave the state {field.Owner}",
            var field =>
                $"widen `{field.Name}` to `{burden.State.Root}`, so that it can hold a finished one, and {finish} on it",
        };
    }

    private string? WayOut(ClassSymbol owner)
    {
        bool Leaves(MethodSymbol method) =>
            method.Signature.Receiver?.Outgoing is ObjectType { Class: var next }
            && !next.IsRelatedTo(owner)
            && types.Certain(next) is null;

        return Transitions.From(owner).FirstOrDefault(Leaves) is { } way
            ? $"call {Transitions.CallOf(way)} on the {owner}"
            : null;
    }
}
