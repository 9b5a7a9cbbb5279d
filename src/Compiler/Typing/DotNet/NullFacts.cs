using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Lets a test of <c>TryGetValue</c>, <c>IsNullOrEmpty</c> and the like show that a variable is not null.</summary>
internal sealed class NullFacts(BodyTyper body)
{
    private readonly List<(Variable Subject, bool When)> _facts = [];
    private Variable? _result;

    /// <param name="result">The temporary that holds the result of the call.</param>
    public void Record(Variable result, Variable? subject, bool? notNullWhen)
    {
        if (subject is { Name: not null, BaseType: NullableType } && notNullWhen is { } when)
        {
            _facts.RemoveAll(_ => _result != result);
            _facts.Add((subject, when));
            _result = result;
        }
    }

    public Fork Apply(Variable tested, Fork fork, Span span) =>
        tested == _result ? new Fork(body.Flow.Along(fork.True, () => Narrow(true, span)), body.Flow.Along(fork.False, () => Narrow(false, span))) : fork;

    // An annotation is only a promise, so it is checked.
    private void Narrow(bool outcome, Span span)
    {
        foreach ((Variable subject, _) in _facts.Where(fact => fact.When == outcome))
        {
            GftType type = subject.BaseType.NonNull;
            body.Flow.Compute(type, span, result => new Cast(span, result, subject, subject.BaseType, type));
            body.Flow.Define(subject, type, new Cause(CauseKind.Tested, span));
        }
    }
}
