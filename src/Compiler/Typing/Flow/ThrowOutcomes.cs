using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>Checks a body against its written <c>throw:</c> outcomes, at each step whose exception can leave it.</summary>
internal sealed class ThrowOutcomes(FlowTyper body, IReadOnlyList<Parameter> parameters) : IThrowWatcher
{
    public Scope Outside { get; } = body.Flow.Scope;

    public bool Covers(ThrowPath path) => !Broken(path).Any();

    public Handler? Add(ThrowPath path)
    {
        foreach ((Variable variable, Parameter parameter) in path.IsRemote ? [] : Broken(path))
        {
            body.Mismatches.ReportThrown(variable, path.Context[variable], parameter, path.Cause);
        }

        return null;
    }

    private IEnumerable<(Variable Variable, Parameter Parameter)> Broken(ThrowPath path) =>
        from each in body.Parameters.Zip(parameters)
        let left = path.Context[each.First]
        where each.Second.Thrown is { } promised && !(left?.Type.NarrowedTo(left.States) ?? GftType.Dyn).IsSubtypeOf(promised)
        select each;
}
