using Gft.Compiler.Gftil;

namespace Gft.Compiler.Typing;

/// <summary>The join, for some variables, of what holds at many steps. A step costs only what has changed since the one before.</summary>
internal sealed class ThrowJoin(IReadOnlySet<Variable> variables)
{
    private readonly Dictionary<Variable, Binding?> _joined = [];
    private VariableMap<Binding>? _last;

    public bool IsEmpty => _last is null;

    /// <summary>Every path so far is remote.</summary>
    public bool IsRemote { get; private set; }

    public Binding? this[Variable variable] => _joined.GetValueOrDefault(variable);

    public bool Covers(ThrowPath path) =>
        !IsEmpty && !IsRemote && Changed(path).All(variable => ReferenceEquals(Joined(variable, path), this[variable]));

    public void Add(ThrowPath path)
    {
        if (path.IsRemote && !IsRemote && !IsEmpty)
        {
            return;
        }

        // The first path that is not remote starts afresh.
        _last = IsRemote && !path.IsRemote ? null : _last;
        IsRemote = path.IsRemote;
        foreach (Variable variable in Changed(path))
        {
            _joined[variable] = Joined(variable, path);
        }

        _last = path.Context;
    }

    private IEnumerable<Variable> Changed(ThrowPath path) =>
        _last is { } last ? path.Context.Differences(last).Where(variables.Contains) : variables;

    private Binding? Joined(Variable variable, ThrowPath path)
    {
        Binding? left = path.Context[variable];
        if (left is not null)
        {
            // A rethrow passes on the story of the step that threw first.
            Cause cause = left.StateCause.Kind == CauseKind.Thrown ? left.StateCause : path.Cause;
            Knowledge known = left.Known.Within(left.States).Implying((_, _) => null);
            left = left with { StateCause = cause, Known = known, IsRecovered = true };
        }

        return IsEmpty ? left : Joins.Join(variable, this[variable], left, path.Cause);
    }
}
