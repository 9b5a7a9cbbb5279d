namespace Gft.Runtime.Linking;

/// <summary>The wording of the run-time errors that come of using a library.</summary>
public static class LinkFailures
{
    /// <param name="needed">The states that have the member, as a list in words.</param>
    public static TypestateException WrongState(string site, string member, GftObject found, string needed) =>
        new("GFT2003", site, $"`{member}` needs the state {needed}, but the object is {found.StateName}");

    /// <summary>For a <c>&lt;-</c> through <c>Dyn</c> whose target has another layout than the new state.</summary>
    public static TypestateException CannotBecome(string site, string subject, Dyn found, string state) => found.Reference is GftObject target
        ? new("GFT2004", site, $"{subject} is {target.StateName} and cannot become {state}: no object enters or leaves a library's hierarchy")
        : Failures.CannotChangeState(site, subject, found);

    internal static TypestateException Mismatch(string assembly, string problem, string help) => new("GFT2011", assembly, problem, $"help: {help}");
}
