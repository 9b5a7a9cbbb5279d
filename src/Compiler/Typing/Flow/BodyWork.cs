using Gft.Compiler.Gftil;
using Gft.Compiler.Text;

namespace Gft.Compiler.Typing;

/// <summary>What a body shares with the lambdas inside it while they are typed.</summary>
internal sealed class BodyWork
{
    private readonly List<Action> _whenKept = [];

    public Translation Output { get; } = new();

    /// <summary>Whether this attempt follows sets of states, exceptions and moved fields; see <see cref="Attempts"/>.</summary>
    public bool IsPrecise { get; init; }

    /// <summary>The body has a <c>try</c>, which the plain rules accept with less proof.</summary>
    public bool HasTry { get; set; }

    /// <summary>The body has a form that only the precise rules can check.</summary>
    public bool NeedsPrecision { get; set; }

    /// <summary>Some step may change the state of an object.</summary>
    public bool MayChangeStates { get; set; }

    /// <summary>Whether the code is typed only to learn something of it; see <see cref="Flow.Trial"/>.</summary>
    public bool IsTrial { get; set; }

    /// <summary>How often each loop has been typed, and where its head ended.</summary>
    public Dictionary<(Span Loop, bool IsTrial), (int Visits, VariableMap<Binding> Head)> LoopHeads { get; } = [];

    /// <summary>For each <c>foreach</c> with <c>var</c> over a standard collection, whether it has been found to need loans.</summary>
    public Dictionary<Span, bool> LendingLoops => field ??= [];

    /// <summary>The work so far towards <see cref="Limits.ExitWork"/>.</summary>
    public long ExitWork { get; set; }

    /// <summary>GFT0003 has been reported, so the rest of the translation need not be right.</summary>
    public bool IsPastLimit { get; set; }

    /// <summary>Puts off something that reaches beyond the body until this attempt is the one that counts.</summary>
    public void OnKeep(Action effect) => _whenKept.Add(effect);

    public void Keep() => _whenKept.ForEach(effect => effect());
}
