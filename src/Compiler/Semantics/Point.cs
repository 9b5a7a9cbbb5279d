using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;

namespace Gft.Compiler.Semantics;

/// <summary>What typing knew at one place in a body. Scopes and contexts are immutable, so keeping one copies nothing.</summary>
internal sealed record Point(BodyTyper Body, Scope Scope, VariableMap<Binding> Context, Reach Reach)
{
    public static Point Of(BodyTyper body) => new(body, body.Flow.Scope, body.Flow.Context, body.Flow.Reach);

    public Variable? Find(string name) => Scope.Names.GetValueOrDefault(name)?.Variable;

    public GftType TypeOf(Variable variable) => Context[variable]?.Type ?? variable.BaseType;

    public Receiver? This => Find(Parameter.ReceiverName) is { } self ? new Receiver(Body, TypeOf(self)) { Variable = self } : null;
}

/// <summary>What stands before a dot: a value, or the name of a type or namespace.</summary>
internal sealed record Receiver(BodyTyper Body, GftType Type)
{
    public Variable? Variable { get; init; }

    public bool IsTypeName { get; init; }

    public string? Namespace { get; init; }
}
