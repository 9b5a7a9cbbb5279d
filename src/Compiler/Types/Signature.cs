using Gft.Compiler.Text;

namespace Gft.Compiler.Types;

/// <summary><c>T &gt;&gt; T' x</c>. An unrestricted parameter has the same type on both sides.</summary>
public sealed record Parameter(string Name, GftType Incoming, GftType Outgoing, Span Span)
{
    public const string ReceiverName = "this";

    /// <summary>The caller gets back the permission that it had.</summary>
    public bool IsBorrowed { get; init; }

    /// <summary>The callee stores no permission taken from it: it is borrowed, or a receiver whose body shows as much.</summary>
    public bool IsConfined { get; init; }

    /// <summary>The call does not change the argument's class, so the caller keeps even a subclass of the incoming one.</summary>
    public bool KeepsClass { get; init; }

    /// <summary>What the callee promises to leave if it throws; null if that is not written, and so is inferred.</summary>
    public GftType? Thrown { get; init; }

    /// <summary>Whether the same <c>pure</c> permission comes in and goes out.</summary>
    public bool IsPure =>
        Incoming.ObjectPart is { Access: Access.Pure } incoming && Outgoing.ObjectPart?.Permission == incoming.Permission;

    /// <summary>The exact type at which an argument of type <paramref name="actual"/> is passed.</summary>
    public GftType TypeBefore(GftType actual) => KeepClassOf(actual, Incoming);

    /// <summary>The type that an argument passed at <paramref name="passed"/> has afterwards.</summary>
    public GftType TypeAfter(GftType passed) => KeepClassOf(passed, Outgoing);

    private GftType KeepClassOf(GftType actual, GftType declared) =>
        KeepsClass && actual.ObjectPart is { } known && declared.ObjectPart is { States: null } wanted && known.Class.IsSubclassOf(wanted.Class)
            ? declared.WithClass(known.Class)
            : declared;
}

/// <summary>The receiver's class after a call that gives true, and after one that gives false.</summary>
public sealed record Outcomes(ClassSymbol WhenTrue, ClassSymbol WhenFalse)
{
    /// <summary>Null unless the outcome is a set of states, of which <see cref="WhenTrue"/> is the common class.</summary>
    internal StateSet? StatesWhenTrue { get; init; }

    internal StateSet? StatesWhenFalse { get; init; }

    /// <summary>The classes that go with a result: several if the outcome is a set of states.</summary>
    public IReadOnlyList<ClassSymbol> AlternativesWhen(bool result) => TypeWhen(result, default).Alternatives;

    /// <summary>The type that goes with a result, at the receiver's outgoing permission.</summary>
    internal ObjectType TypeWhen(bool result, Permission permission)
    {
        ObjectType type = new(permission, result ? WhenTrue : WhenFalse);
        return (result ? StatesWhenTrue : StatesWhenFalse) is { } states ? type.Allowing(states) : type;
    }

    /// <summary>The outcome as it is written, without its permission.</summary>
    internal string SpellingWhen(bool result) => TypeWhen(result, default).StateSpelling;
}

/// <summary>A method's receiver is its first parameter.</summary>
public sealed record Signature(IReadOnlyList<Parameter> Parameters, GftType Result, bool HasReceiver)
{
    public Outcomes? Outcomes { get; init; }

    public Parameter? Receiver => HasReceiver ? Parameters[0] : null;

    /// <summary>The parameters that are written between the parentheses.</summary>
    public IEnumerable<Parameter> Explicit => Parameters.Skip(HasReceiver ? 1 : 0);

    public int Arity => Parameters.Count - (HasReceiver ? 1 : 0);

    public Signature WithReceiver(Parameter receiver) => this with { Parameters = [receiver, .. Explicit], HasReceiver = true };
}
