using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>What inference can find out about the receiver of a state's method. A caller may rely on each fact that is true.</summary>
internal readonly record struct ReceiverFacts(bool KeepsState, bool ConfinesThis)
{
    public ReceiverFacts And(ReceiverFacts other) => new(KeepsState && other.KeepsState, ConfinesThis && other.ConfinesThis);

    public bool Implies(ReceiverFacts other) => And(other) == other;
}

/// <summary>Separates what is inferred about an exported method of a state from what its declaration says.</summary>
/// <param name="IsWritten">Whether the method writes or inherits its receiver's types, so that only confinement is inferred.</param>
/// <param name="InFirstFormat">The facts that the hashes of format 1 include.</param>
internal sealed record InferredReceiver(MethodSymbol Method, bool IsWritten, ReceiverFacts InFirstFormat)
{
    /// <summary>What the method's signature says in this compilation.</summary>
    public ReceiverFacts Facts
    {
        get
        {
            bool keepsState = Receiver.KeepsClass && Receiver.Outgoing.ObjectPart?.Class == Owner;
            return new ReceiverFacts(keepsState && !IsWritten, Receiver.IsConfined);
        }
    }

    private Parameter Receiver => Method.Signature.Parameters[0];

    private ClassSymbol Owner => Method.Owner ?? throw new InvalidOperationException($"{Method} is no method.");

    /// <summary>The signature that the method would have with other facts.</summary>
    public Signature With(ReceiverFacts facts)
    {
        Parameter receiver = Receiver with { IsConfined = facts.ConfinesThis };
        if (!IsWritten)
        {
            receiver = receiver with
            {
                Outgoing = ObjectType.Owning(facts.KeepsState ? Owner : Owner.Root),
                KeepsClass = facts.KeepsState || Method.IsStable,
            };
        }

        return Method.Signature.WithReceiver(receiver);
    }
}
