using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>What inference presumes of a receiver, from the syntax of the method.</summary>
internal enum ReceiverClaim
{
    /// <summary>The method leaves the object in the class that it had.</summary>
    KeepsState,

    /// <summary>The method leaves no permission taken from <c>this</c> anywhere.</summary>
    IsConfined,
}

/// <summary>
/// The claims that typing a body has shown to be false. Callers have been typed on the strength of them, so the program is
/// typed again without them. This outlives one typing, so it knows a method by where its name is declared.
/// </summary>
/// <param name="unverified">A kind of claim that is never withdrawn.</param>
internal sealed class RefutedClaims(ReceiverClaim? unverified = null)
{
    private readonly HashSet<(Span Method, ReceiverClaim Claim)> _known = [];
    private readonly Dictionary<(Span Method, ReceiverClaim Claim), Span> _fresh = [];
    private readonly List<(Span Method, Span On)> _reliances = [];

    public bool Contains(Span method, ReceiverClaim claim) => _known.Count > 0 && _known.Contains((method, claim));

    /// <param name="evidence">The step that goes against the claim.</param>
    public void Add(Span method, ReceiverClaim claim, Span evidence)
    {
        if (claim != unverified)
        {
            _fresh.TryAdd((method, claim), evidence);
        }
    }

    /// <summary>Records that one method confines <c>this</c> only if another does.</summary>
    public void Rely(Span method, Span on) => _reliances.Add((method, on));

    /// <summary>Takes on what the last typing has found. True if that is news, so that the typing must be done again.</summary>
    /// <param name="canRevise">Whether a method's signature may still change.</param>
    /// <param name="errors">Gets an error for each false claim that cannot be withdrawn.</param>
    public bool Accept(Func<Span, bool> canRevise, DiagnosticBag errors)
    {
        List<Span> storing = [];
        int before = _known.Count;
        foreach (((Span method, ReceiverClaim claim), Span evidence) in _fresh)
        {
            if (!canRevise(method) || !_known.Add((method, claim)))
            {
                errors.Report(TooLate(method, claim, evidence));
            }
            else if (claim == ReceiverClaim.IsConfined)
            {
                storing.Add(method);
            }
        }

        Spread(storing, canRevise);
        _fresh.Clear();
        _reliances.Clear();
        return _known.Count > before;
    }

    private static Diagnostic TooLate(Span method, ReceiverClaim claim, Span evidence)
    {
        Diagnostic error = claim == ReceiverClaim.KeepsState
            ? new(Code.OutgoingTypeNotMet, evidence, $"`{method.Text}` was inferred to keep the state of `this`, but here it may have changed")
            : new(Code.BorrowEscapes, evidence, $"`{method.Text}` was inferred never to pass `this` on, but here it may");
        return error.WithLabel(method, "earlier code relies on that");
    }

    // One typing for each link of a chain of calls would take time in the square of its length.
    private void Spread(List<Span> storing, Func<Span, bool> canRevise)
    {
        if (storing.Count == 0)
        {
            return;
        }

        ILookup<Span, Span> dependents = _reliances.ToLookup(reliance => reliance.On, reliance => reliance.Method);
        for (int i = 0; i < storing.Count; i++)
        {
            foreach (Span dependent in dependents[storing[i]].Where(canRevise))
            {
                if (_known.Add((dependent, ReceiverClaim.IsConfined)))
                {
                    storing.Add(dependent);
                }
            }
        }
    }
}
