using System.Collections.Immutable;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>What a callee leaves of one argument when it throws.</summary>
/// <param name="Type"><c>Dyn</c> if the permission may be gone.</param>
/// <param name="IsUnchanged">The object is still in the very state that it came in.</param>
internal sealed record Remains(GftType Type, StateSet? States, bool IsUnchanged = false)
{
    public static Remains Nothing { get; } = new(GftType.Dyn, null);

    public static Remains Of(GftType type) => new(type, type.ObjectPart?.PossibleStates);

    public Remains Join(Remains other) =>
        new(Type.Join(other.Type), StateSet.Either(States, other.States), IsUnchanged && other.IsUnchanged);
}

internal enum Throwing
{
    Never,

    /// <summary>Only at a change of state, if a caller has lent a field of the object.</summary>
    Remotely,
    Possibly,
}

/// <summary>What is inferred of a call from the bodies that it can run.</summary>
/// <param name="Thrown">For each parameter; empty if the call never throws.</param>
/// <param name="Unfinished">For each parameter, the transient states that a return can leave it in; null for any that its type allows.</param>
/// <param name="IsStable">It changes the state of no object.</param>
internal sealed record MethodSummary(
    Throwing Throws, ImmutableArray<Remains> Thrown, ImmutableArray<TransientSet?> Unfinished, bool IsStable)
{
    /// <summary>Where inference starts: a call that neither throws nor returns.</summary>
    public static MethodSummary Least(Signature signature) =>
        new(Throwing.Never, [], [.. signature.Parameters.Select(_ => TransientSet.Of([]))], IsStable: true);

    /// <summary>What the signature alone says, for a body that cannot be seen.</summary>
    public static MethodSummary Unknown(Signature signature) => new(
        Throwing.Possibly,
        [.. signature.Parameters.Select(Promised)],
        [.. signature.Parameters.Select(TransientSet? (_) => null)],
        IsStable: false);

    /// <summary>A callee that throws, and leaves each argument as its signature took it.</summary>
    public static MethodSummary Harmless(Signature signature)
    {
        static Remains AsTaken(Parameter parameter) => Remains.Of(parameter.Incoming) with { IsUnchanged = parameter.KeepsClass };

        return (Least(signature) with { Throws = Throwing.Possibly, Thrown = [.. signature.Parameters.Select(AsTaken)] }).SeenThrough(signature);
    }

    public MethodSummary Join(MethodSummary other) => new(
        Throws > other.Throws ? Throws : other.Throws,
        Throws.CompareTo(other.Throws) switch
        {
            < 0 => other.Thrown,
            > 0 => Thrown,
            _ => [.. Thrown.Zip(other.Thrown, (mine, theirs) => mine.Join(theirs))],
        },
        [.. Unfinished.Zip(other.Unfinished, (mine, theirs) => mine is null || theirs is null ? null : mine.Union(theirs))],
        IsStable && other.IsStable);

    /// <summary>Whether joining has added nothing to this.</summary>
    public bool Covers(MethodSummary joined) =>
        (Throws, IsStable) == (joined.Throws, joined.IsStable)
        && Thrown.SequenceEqual(joined.Thrown)
        && Unfinished.SequenceEqual(joined.Unfinished);

    /// <summary>The summary as the caller of that signature may use it. What is written counts, whatever the body does.</summary>
    public MethodSummary SeenThrough(Signature signature)
    {
        bool isWritten = signature.Parameters.Any(parameter => parameter.Thrown is not null);
        if (Throws == Throwing.Never && !isWritten)
        {
            return this;
        }

        IEnumerable<Remains> inferred = Throws == Throwing.Never
            ? signature.Parameters.Select(parameter => Remains.Of(parameter.Incoming))
            : Thrown;
        return this with
        {
            Throws = isWritten ? Throwing.Possibly : Throws,
            Thrown = [.. signature.Parameters.Zip(inferred, SeenThrough)],
        };
    }

    private static Remains SeenThrough(Parameter parameter, Remains inferred) =>
        parameter.Thrown is null && inferred.Type.ObjectPart is { } left && left.Access == parameter.Incoming.ObjectPart?.Access
            ? inferred
            : Promised(parameter);

    // What is borrowed cannot be given away, so it comes back in some state of its guarantee.
    private static Remains Promised(Parameter parameter) => parameter switch
    {
        { Thrown: { } written } => Remains.Of(written),
        { IsBorrowed: true, Incoming.ObjectPart.Guarantee: var guarantee } => Remains.Of(parameter.Incoming.WithClass(guarantee)),
        _ => Remains.Nothing,
    };
}
