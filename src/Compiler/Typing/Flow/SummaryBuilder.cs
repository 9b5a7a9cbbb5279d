using System.Collections.Immutable;
using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>Collects what a body leaves of its parameters, while it is typed on trial.</summary>
internal sealed class SummaryBuilder(MethodSymbol method) : IThrowWatcher
{
    private readonly HashSet<Variable> _parameters = [];
    private ImmutableArray<TransientSet?> _unfinished = MethodSummary.Least(method.Signature).Unfinished;

    public Scope Outside { get; } = new();

    /// <summary>Only a method that can write to none of its parameters is inferred to be stable.</summary>
    public bool MayBeStable =>
        method.Signature.Parameters.All(parameter => parameter.Incoming.ObjectPart is not { Permission.CanWrite: true });

    private ThrowJoin Thrown => field ??= new ThrowJoin(_parameters);

    public void Watch(IEnumerable<Variable> parameters) =>
        _parameters.UnionWith(parameters.Where(parameter => !parameter.IsUnrestricted));

    public bool Covers(ThrowPath path) => Thrown.Covers(path);

    public Handler? Add(ThrowPath path)
    {
        Thrown.Add(path);
        return null;
    }

    public void NoteReturn(FlowTyper body)
    {
        TransientSet? Left(Variable parameter) =>
            body.Flow.Context[parameter] is { Type: not DynType } binding ? UnfinishedProtocols.Owed(binding) : null;

        if (body.Flow.Reach == Reach.Live)
        {
            IEnumerable<TransientSet?> now = body.Parameters.Select(Left);
            _unfinished = [.. _unfinished.Zip(now, (known, left) => left is null ? null : known?.Union(left))];
        }
    }

    public MethodSummary Finish(FlowTyper body)
    {
        Remains Left(Variable parameter) => Thrown[parameter] is { Type.ObjectPart: not null } binding
            ? new Remains(binding.Type, binding.States, binding.IsUndisturbed)
            : Remains.Nothing;

        // By the plain rules a handler makes its calls through Dyn.
        bool isStable = MayBeStable && !body.Work.MayChangeStates && (body.IsStrict || !body.Work.HasTry);
        Throwing throws = Thrown switch
        {
            { IsEmpty: true } => Throwing.Never,
            { IsRemote: true } => Throwing.Remotely,
            _ => Throwing.Possibly,
        };
        return new MethodSummary(throws, Thrown.IsEmpty ? [] : [.. body.Parameters.Select(Left)], _unfinished, isStable);
    }
}
