using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>Checks a body against its written <c>throw:</c> outcomes, at each step whose exception can leave it.</summary>
internal sealed class ThrowOutcomes(FlowTyper body, IReadOnlyList<Parameter> parameters) : IThrowWatcher
{
    // One change of state can break the promise at every step after it.
    private readonly HashSet<(Variable Variable, GftType? Left)> _reported = [];

    public Scope Outside { get; } = body.Flow.Scope;

    public bool Covers(ThrowPath path) => !Broken(path).Any();

    public Handler? Add(ThrowPath path)
    {
        foreach ((Variable variable, Parameter parameter) in path.IsRemote ? [] : Broken(path))
        {
            Binding? left = path.Context[variable];
            if (_reported.Add((variable, left?.Type.NarrowedTo(left.States))))
            {
                body.Mismatches.ReportThrown(variable, left, parameter, path.Cause with { Span = PlaceOf(path.Cause.Span) });
            }
        }

        return null;
    }

    // Making the exception can throw too, but the `throw` itself is what a reader looks for.
    private Span PlaceOf(Span step) =>
        body.Source.Descendants().OfType<ThrowStatement>().FirstOrDefault(raise => raise.Value?.Span == step)?.Span ?? step;

    private IEnumerable<(Variable Variable, Parameter Parameter)> Broken(ThrowPath path) =>
        from each in body.Parameters.Zip(parameters)
        let left = path.Context[each.First]
        where each.Second.Thrown is { } promised && !(left?.Type.NarrowedTo(left.States) ?? GftType.Dyn).IsSubtypeOf(promised)
        select each;
}
