using System.Collections.Immutable;
using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;

namespace Gft.Compiler.Semantics;

/// <summary>What typing knew at one place in a body. Scopes and contexts are immutable, so keeping one copies nothing.</summary>
internal sealed record Point(BodyTyper Body, Scope Scope, VariableMap<Binding> Context, Reach Reach)
{
    public ImmutableList<MovedField> Moved { get; private init; } = [];

    public bool IsTrial { get; private init; }

    /// <summary>The same place in a <c>finally</c> block, on another way into it.</summary>
    public Point? OtherWay { get; init; }

    public static Point Of(BodyTyper body) => new(body, body.Flow.Scope, body.Flow.Context, body.Flow.Reach)
    {
        Moved = body.Flow.Moved,
        IsTrial = body.Flow.IsTrial,
    };

    public Variable? Find(string name) => Scope.Names.GetValueOrDefault(name)?.Variable;

    /// <summary>The variable's type, with only the states that its object may be in.</summary>
    public GftType TypeOf(Variable variable)
    {
        GftType type = TypeOnThisWay(variable);
        for (Point? way = OtherWay; way is not null && !variable.IsUnrestricted; way = way.OtherWay)
        {
            if (way.Find(variable.Name ?? "") is { } same && same.Span == variable.Span)
            {
                type = Either(type, way.TypeOnThisWay(same));
            }
        }

        return type;
    }

    public Receiver? This => Find(Parameter.ReceiverName) is { } self ? new Receiver(Body, TypeOf(self)) { Variable = self } : null;

    private static GftType Either(GftType first, GftType second) =>
        first.Join(second).NarrowedTo(StateSet.Either(first.ObjectPart?.PossibleStates, second.ObjectPart?.PossibleStates));

    private GftType TypeOnThisWay(Variable variable) =>
        Context[variable] is { } binding ? binding.Type.NarrowedTo(binding.States) : variable.BaseType;
}

/// <summary>What stands before a dot: a value, or the name of a type or namespace.</summary>
internal sealed record Receiver(BodyTyper Body, GftType Type)
{
    public Variable? Variable { get; init; }

    public bool IsTypeName { get; init; }

    public string? Namespace { get; init; }

    /// <summary>The states among which a call can choose; null where only the methods of the class can be called.</summary>
    public StateSet? States { get; private init; }

    /// <summary>It is a field whose object is out of its owner.</summary>
    public bool IsMoved { get; private init; }

    public static Receiver Of(BodyTyper body, Place place)
    {
        StateSet? states = place.Type.ObjectPart is null ? null : place.States;
        return new Receiver(body, place.Type.NarrowedTo(states))
        {
            Variable = (place as ValuePlace)?.Operand.Variable,
            States = states is { IsEmpty: false } ? states : null,
            IsMoved = place is FieldPlace { Moved: not null },
        };
    }
}
