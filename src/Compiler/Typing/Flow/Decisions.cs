using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing;

/// <summary>Ties a <c>bool</c> to the states that it decides, for as long as neither it nor the objects change.</summary>
internal sealed class Decisions(FlowTyper body)
{
    // For each bool, the variables that have had an implication on it along any path.
    private readonly Dictionary<Variable, HashSet<Variable>> _subjects = [];

    private Flow Flow => body.Flow;

    public void Record(Variable result, Variable receiver, Implication implication, Cause cause)
    {
        if (Flow.Context[receiver] is { Type: ObjectType } binding)
        {
            Flow.Bind(receiver, binding with { Known = binding.Known.WithImplication(result, implication), StateCause = cause });
        }
    }

    public void NoteMentions(Variable subject, Knowledge known)
    {
        foreach (Variable result in known.Bools)
        {
            _subjects.TryAdd(result, []);
            _subjects[result].Add(subject);
        }
    }

    /// <summary>A <c>bool</c> that is given a new value decides nothing any more.</summary>
    public void NoteWrites(Instruction step)
    {
        if (_subjects.Count == 0)
        {
            return;
        }

        foreach (Variable written in step.Defined is { } defined ? step.Modified.Append(defined) : step.Modified)
        {
            Forget(written);
        }
    }

    public void Forget(Variable result) => Update(result, known => known.WithImplication(result, null));

    /// <summary>Records that <paramref name="copy"/> has the value of <paramref name="source"/>, or its opposite.</summary>
    /// <param name="isSameResult">The value is still the result of the call itself, and so decides a type too.</param>
    public void Follow(Variable source, Variable copy, bool isNegated, bool isSameResult) => Update(source, known =>
    {
        Implication? implied = known.Implied.GetValueOrDefault(source);
        implied = isNegated ? implied?.Negated : implied;
        return known.WithImplication(copy, isSameResult || implied is null ? implied : implied with { Classes = null });
    });

    /// <summary>For a <c>bool</c> that two paths each give a value: ties it to the states in which the paths differ.</summary>
    /// <param name="value">What this path has given it, if that is a constant.</param>
    public void Tie(Variable result, bool? value, IEnumerable<Variable> differing)
    {
        Knowledge Tied(Knowledge known)
        {
            if (known.States is not { } states || known.Implied.ContainsKey(result))
            {
                return known;
            }

            // The value that this path does not give goes with no state at all.
            StateSet When(bool outcome) => value == !outcome ? states.Without(states) : states;
            return known.WithImplication(result, new Implication(When(true), When(false)));
        }

        foreach (Variable variable in differing)
        {
            if (Flow.Context[variable] is { Type.ObjectPart: not null } binding)
            {
                Flow.Bind(variable, binding with { Known = binding.Known.Within(binding.States).Throughout(Tied) });
            }
        }
    }

    /// <summary>Narrows the objects on each exit of a test of <paramref name="tested"/>.</summary>
    public Fork Apply(Variable tested, Fork fork, Span span)
    {
        if (!_subjects.ContainsKey(tested))
        {
            return fork;
        }

        Path whenTrue = Flow.Along(fork.True, () => Assume(tested, true, span));
        return new Fork(whenTrue, Flow.Along(fork.False, () => Assume(tested, false, span)));
    }

    private void Assume(Variable tested, bool value, Span span)
    {
        Knowledge Given(Knowledge known)
        {
            Implication? implied = known.Implied.GetValueOrDefault(tested);
            Knowledge narrowed = known.Within(value ? implied?.WhenTrue : implied?.WhenFalse);
            return narrowed.States is { IsEmpty: true } ? known : narrowed;
        }

        Cause cause = new(CauseKind.Tested, span);
        foreach (Variable subject in _subjects[tested].OrderBy(variable => variable.Id).ToList())
        {
            Outcomes? classes = Flow.Context[subject]?.Known.Implied.GetValueOrDefault(tested)?.Classes;
            ClassSymbol? decided = value ? classes?.WhenTrue : classes?.WhenFalse;
            if (Flow.TypeOf(subject) is ObjectType known && known.Class != decided && decided?.IsSubclassOf(known.Class) == true)
            {
                body.Narrowing.Refine(subject, known.WithClass(decided), span, cause);
            }
        }

        Update(tested, Given);
    }

    private void Update(Variable result, Func<Knowledge, Knowledge> change)
    {
        foreach (Variable subject in _subjects.GetValueOrDefault(result)?.ToList() ?? [])
        {
            Binding? binding = Flow.Context[subject];
            if (binding?.Known.Throughout(change) is { } known && !ReferenceEquals(known, binding.Known))
            {
                Flow.Bind(subject, binding with { Known = known });
            }
        }
    }
}
