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
    /// <param name="outputs">One for each <c>out</c> parameter.</param>
    /// <returns>For a <c>ref</c> result, the reference: see <see cref="ReferencePlace.Of"/>.</returns>
    public Operand Call(
        ClrMember member,
        Receiver? receiver,
        IReadOnlyList<Variable> arguments,
        GftType result,
        Span span,
        IEnumerable<GftType>? given = null,
        IReadOnlyList<OutTarget>? outputs = null)
    {
        Scope outer = Flow.Scope;
        Dictionary<int, Address> addresses = [];
        List<Variable> values = [.. arguments];
        IEnumerable<GftType> operands = given ?? arguments.Select(each => each.BaseType);
        if (receiver is not null && member.HasReceiver)
        {
            operands = operands.Prepend(receiver.Type);
            PassReceiver(member, receiver, values, addresses);
        }
        else if (receiver is not null && member.IsExtension)
        {
            PassExtended(member, receiver, values, addresses);
        }

        List<(int Index, OutTarget Target)> targets = [.. OutPositions(member).Zip(outputs ?? [])];
        foreach ((int index, OutTarget target) in targets)
        {
            if (target.OpenAddress(member.Parameters[index].Type) is { } address)
            {
                addresses[index] = address;
            }
        }

        ClrEffect effect = Inertness.IsInert(member, operands) ? ClrEffect.Inert : ClrEffect.Reentrant;
        GftType type = member.ResultPassing == ClrPassing.Value ? result : new ClrReferenceType(result, member);
        Operand value = Emit(member, values, type, span, effect, addresses);

        // Every output is fetched before any is stored, since storing one may call .NET again.
        List<Operand?> written = targets.ConvertAll(each => addresses.ContainsKey(each.Index) ? null : Output(member, each.Index, span));
        Flow.Leave(outer, span);
        for (int i = 0; i < targets.Count; i++)
        {
            targets[i].Target.Finish(written[i]);
        }

        if (body.IsPrecise && result == GftType.Void && UseAttributes.NeverReturns(member))
        {
            EndPath(member, span);
        }

        bool isRefused = result is DynType && !body.Program.RequireGradual(span, $"`{member.QualifiedName}`, which gives `Dyn`,");
        return isRefused ? Flow.Failed(span) : value;
    }

    /// <summary>An operator or a conversion. Like GFT's own it demotes nothing, so it must not call back.</summary>
    public Operand Operator(ClrMember member, IReadOnlyList<Variable> operands, GftType result, Span span) =>
        Emit(member, operands, result, span, Inertness.IsInert(member, operands.Select(each => each.BaseType)) ? ClrEffect.Inert : ClrEffect.Guarded);

    public Operand Emit(
        ClrMember member,
        IReadOnlyList<Variable> operands,
        GftType result,
        Span span,
        ClrEffect effect,
        Dictionary<int, Address>? addresses = null)
    {
        new MemberUseRules(body).Check(member, span);
        Operand value = Flow.Compute(result, span, variable =>
            new ClrCall(span, variable, member, operands, effect) { Addresses = addresses ?? [] });
        if (effect == ClrEffect.Reentrant)
        {
            Flow.Demote(new Cause(CauseKind.DemotedByCall, span), $"`{member.QualifiedName}`, which can call back into GFT code,");
        }

        return value;
    }

    private static IEnumerable<int> OutPositions(ClrMember member) =>
        Enumerable.Range(0, member.Parameters.Count).Where(index => member.Parameters[index].Passing == ClrPassing.Out);

    private static void PassReceiver(ClrMember member, Receiver receiver, List<Variable> values, Dictionary<int, Address> addresses)
    {
        Address? address = member.MutatesReceiver ? receiver.OpenAddress() : null;
        if (member.MutatesReceiver)
        {
            receiver.CheckCopy(member, isCopy: address is null);
        }

        if (address is null)
        {
            values.Insert(0, receiver.ValueFor(member));
        }
        else
        {
            addresses[ClrOutput.Receiver] = address;
        }
    }

    // The first value is the receiver as it was before the other operands, which is right unless it goes by reference.
    private static void PassExtended(ClrMember member, Receiver receiver, List<Variable> values, Dictionary<int, Address> addresses)
    {
        if (member.IsRefExtension)
        {
            Address? address = receiver.OpenAddress();
            receiver.CheckCopy(member, isCopy: address is null);
            if (address is not null)
            {
                values.RemoveAt(0);
                addresses[0] = address;
            }
        }
        else if (member.Parameters[0].Passing == ClrPassing.In && member.Parameters[0].Type == receiver.Type)
        {
            values[0] = receiver.ValueFor(member);
        }
    }

    // The attribute is only a promise, so a member that does return fails here.
    private void EndPath(ClrMember member, Span span)
    {
        ImportedType failure = body.Program.References.SystemType(nameof(InvalidOperationException));
        ClrMember constructor = failure.Constructors()
            .First(each => each.Parameters is [{ Type: var only }] && only.NonNull == GftType.String);
        Operand text = body.Values.Literal($"`{member.QualifiedName}` is marked [DoesNotReturn], but it returned.", span);
        Variable message = body.Values.CopyAs(text.Variable, constructor.Parameters[0].Type, span);
        Variable exception = Emit(constructor, [message], failure, span, ClrEffect.Inert).Variable;
        Flow.Terminate(new Throw(span, exception, IsRethrow: false), Reach.Impossible);
    }

    private Operand? Output(ClrMember member, int index, Span span) =>
        Flow.Compute(member.Parameters[index].Type, span, variable => new ClrOutput(span, variable, member, index));
}
