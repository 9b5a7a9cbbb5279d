namespace Gft.Campaigns.RandomPrograms.Strict;

/// <summary>
/// Writes a <c>match</c> that leaves out a state. If the object can be in that state the compiler must refuse it,
/// and so it shows any set that is too small.
/// </summary>
internal sealed class Probes(Draft draft)
{
    public void Any()
    {
        bool IsInDoubt(Place place) => place.Family.In(draft.Facts[place].States).Count > 1;

        if ((draft.Pick(Access.Pure, IsInDoubt) ?? draft.Pick(Access.Pure)) is { } place)
        {
            List<State> candidates = draft.Dice.Percent(70) ? place.Family.In(draft.Facts[place].States) : place.Family.States;
            Without(place, draft.Dice.OneOf(candidates));
        }
    }

    /// <summary>One for each state, so whatever the compiler wrongly rules out is tried.</summary>
    public void Every(Place place) => place.Family.States.ForEach(state => Without(place, state));

    private void Without(Place place, State left)
    {
        States covered = place.Family.All - left.Own - (left.Parent?.Own ?? States.None);
        IEnumerable<string> arms = place.Family.Highest(covered).Select(state => $"{state.Name} => {{ }}");
        string forNull = draft.Facts[place].States.Overlaps(States.Null) ? " null => { }" : "";
        draft.Write($"match ({place}) {{ {string.Join(' ', arms)}{forNull} }}", "partial match");
    }
}
