using Antlr4.Runtime;
using Antlr4.Runtime.Atn;

namespace Gft.Compiler.Syntax.Parsing;

/// <summary>
/// Takes the first alternative that can start with the next token, or else the last. The grammar is written for this.
/// Unlike ANTLR's adaptive prediction it needs no warming up, takes constant time, and never fails: an error shows as
/// one missing token, at the place where it is missing.
/// </summary>
internal sealed class FirstFitPrediction(Parser parser, TokenStream tokens) : ParserATNSimulator(parser, parser.Atn, [], null)
{
    // Tables are indexed by token type plus one, since the end of the file is -1.
    private static readonly int Slots = GftParser._ATN.maxTokenType + 2;

    // Shared by all parsers. Two threads may both work out an entry, to the same result.
    private static readonly Opening?[] Openings = new Opening?[GftParser._ATN.states.Count];
    private static readonly byte[] ChoicesByTokenAlone = new byte[GftParser._ATN.decisionToState.Count * Slots];

    private readonly Parser _parser = parser;
    private bool _usedPredicate;

    public override int AdaptivePredict(ITokenStream input, int decision, ParserRuleContext outerContext)
    {
        int entry = (decision * Slots) + tokens.Current.Type + 1;
        if (ChoicesByTokenAlone[entry] is > 0 and var known)
        {
            return known;
        }

        DecisionState choice = atn.decisionToState[decision];
        byte alternative = 1;
        _usedPredicate = false;
        while (alternative < choice.NumberOfTransitions && !Fits(choice.Transition(alternative - 1).target))
        {
            alternative++;
        }

        ChoicesByTokenAlone[entry] = _usedPredicate ? default : alternative;
        return alternative;
    }

    public bool CanStart(int rule) => Fits(atn.ruleToStartState[rule]);

    private static Opening OpeningOf(ATNState state)
    {
        if (Openings[state.stateNumber] is not { } opening)
        {
            opening = new Opening();
            Explore(state, opening, []);
            Volatile.Write(ref Openings[state.stateNumber], opening);
        }

        return opening;
    }

    private static void Explore(ATNState state, Opening opening, HashSet<ATNState> seen)
    {
        for (int i = 0; state is not RuleStopState && i < state.NumberOfTransitions; i++)
        {
            switch (state.Transition(i))
            {
                case PredicateTransition guard:
                    opening.Guarded.Add(new Guarded(guard, OpeningOf(guard.target)));
                    break;
                case RuleTransition call:
                    opening.Include(OpeningOf(call.target));
                    break;
                case { IsEpsilon: true } step:
                    if (seen.Add(step.target))
                    {
                        Explore(step.target, opening, seen);
                    }

                    break;
                case var match:
                    opening.Include(match.Label.ToArray());
                    break;
            }
        }
    }

    private bool Fits(ATNState state) => Fits(OpeningOf(state), tokens.Current.Type + 1);

    private bool Fits(Opening opening, int slot)
    {
        if (opening.Tokens[slot])
        {
            return true;
        }

        foreach (Guarded guarded in opening.Guarded)
        {
            if (Fits(guarded.Rest, slot) && Holds(guarded.Predicate))
            {
                return true;
            }
        }

        return false;
    }

    private bool Holds(PredicateTransition predicate)
    {
        _usedPredicate = true;
        return _parser.Sempred(null, predicate.ruleIndex, predicate.predIndex);
    }

    private sealed record Guarded(PredicateTransition Predicate, Opening Rest);

    /// <summary>How the text can begin from some state of the grammar: with one of these tokens, or past one of these predicates.</summary>
    private sealed class Opening
    {
        public bool[] Tokens { get; } = new bool[Slots];

        public List<Guarded> Guarded { get; } = [];

        public void Include(int[] types)
        {
            foreach (int type in types)
            {
                Tokens[type + 1] = true;
            }
        }

        public void Include(Opening other)
        {
            Guarded.AddRange(other.Guarded);
            for (int i = 0; i < Tokens.Length; i++)
            {
                Tokens[i] |= other.Tokens[i];
            }
        }
    }
}
