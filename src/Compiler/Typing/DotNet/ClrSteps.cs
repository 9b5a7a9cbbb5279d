using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Emits the call of a chosen member, and records what it does to the variables around it.</summary>
internal sealed class ClrSteps(BodyTyper body)
{
    private Flow Flow => body.Flow;

    /// <summary>What a member gives. Where its library says nothing of null, that may be null.</summary>
    public static GftType ResultOf(ClrMember member) => member.IsResultOblivious && !ClrSubtyping.IsValueType(member.Result) ? member.Result.OrNull() : member.Result;

    /// <param name="arguments">One for each parameter that is not <c>out</c>, converted to its type.</param>
    /// <param name="given">The types that the arguments had before that; they show whether the call can reach GFT code.</param>
    /// <param name="outputs">Receives the value of each <c>out</c> parameter.</param>
    public Operand Call(
        ClrMember member, Receiver? receiver, IReadOnlyList<Variable> arguments, GftType result, Span span, IEnumerable<GftType>? given = null, List<Operand>? outputs = null)
    {
        Variable[] self = receiver is not null && member.HasReceiver ? [receiver.Value.Variable] : [];
        bool isInert = Inertness.IsInert(member, self.Select(each => each.BaseType).Concat(given ?? arguments.Select(each => each.BaseType)));
        Operand value = Emit(member, [.. self, .. arguments], result, span, isInert ? ClrEffect.Inert : ClrEffect.Reentrant);
        foreach ((int index, ClrParameter parameter) in member.Parameters.Index().Where(each => each.Item.Passing == ClrPassing.Out))
        {
            outputs?.Add(Flow.Compute(parameter.Type, span, variable => new ClrOutput(span, variable, member, index)));
        }

        if (receiver is not null && member.MutatesReceiver)
        {
            StoreBack(member, receiver, span);
        }

        return result is DynType && !body.Program.RequireGradual(span, $"`{member.QualifiedName}`, which gives `Dyn`,") ? Flow.Failed(span) : value;
    }

    /// <summary>An operator or a conversion. Like GFT's own it demotes nothing, so it must not call back.</summary>
    public Operand Operator(ClrMember member, IReadOnlyList<Variable> operands, GftType result, Span span) =>
        Emit(member, operands, result, span, Inertness.IsInert(member, operands.Select(each => each.BaseType)) ? ClrEffect.Inert : ClrEffect.Guarded);

    public Operand Emit(ClrMember member, IReadOnlyList<Variable> operands, GftType result, Span span, ClrEffect effect)
    {
        new MemberUseRules(body).Check(member, span);
        Operand value = Flow.Compute(result, span, variable => new ClrCall(span, variable, member, operands, effect));
        if (effect == ClrEffect.Reentrant)
        {
            Flow.Demote(new Cause(CauseKind.DemotedByCall, span), $"`{member.QualifiedName}`, which can call back into GFT code,");
        }

        return value;
    }

    // A method that gives a value may well change nothing, so it may work on a copy, as in C#.
    private void StoreBack(ClrMember member, Receiver receiver, Span span)
    {
        if (receiver.CanStore)
        {
            receiver.Store(Flow.Compute(receiver.Type, span, variable => new ClrOutput(span, variable, member, ClrOutput.Receiver)));
        }
        else if (member.Result == GftType.Void && member.Name != nameof(IDisposable.Dispose))
        {
            body.Report(
                Code.NotAssignable, receiver.Value.Span, $"`{member.QualifiedName}` would change only a copy of this `{receiver.Type}`", "put the struct in a variable, and change that");
        }
    }
}
