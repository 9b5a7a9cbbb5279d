using System.Runtime.CompilerServices;

namespace Gft.Runtime;

/// <summary>
/// The wording of every run-time error, for compiled code and the interpreter alike. Each method gives the exception for its
/// caller to throw. A subject is a variable as messages name it, such as <c>`d`</c>; a type is spelled as a programmer writes it.
/// </summary>
public static class Failures
{
    private const MethodImplOptions Cold = MethodImplOptions.NoInlining;

    /// <summary>How the name of the state that a once function is left in begins.</summary>
    private const string SpentFunction = "spent once ";

    /// <summary>A failed cast to a type without permissions. For <c>T?</c> the type needed is <c>T</c>.</summary>
    [MethodImpl(Cold)]
    public static TypestateException WrongType(string site, Dyn found, string needed) => WrongClass(site, "this value", found, needed);

    /// <summary>A failed check against an object type; <paramref name="needed"/> is the name of its class.</summary>
    [MethodImpl(Cold)]
    public static TypestateException WrongClass(string site, string subject, Dyn found, string needed) =>
        new("GFT2001", site, $"{subject} is {Describe(found)}, but {needed} is needed");

    [MethodImpl(Cold)]
    public static TypestateException CannotChangeState(string site, string subject, Dyn found) =>
        new("GFT2001", site, $"{subject} is {Describe(found)}, which has no state to change");

    [MethodImpl(Cold)]
    public static TypestateException NoMatch(string site, string subject, Dyn found) =>
        new("GFT2001", site, $"{subject} is {Describe(found)}, which no arm of this `match` fits");

    [MethodImpl(Cold)]
    public static TypestateException NoOperator(string site, string symbol, Dyn operand) =>
        new("GFT2001", site, $"`{symbol}` does not work on {Describe(operand)}");

    [MethodImpl(Cold)]
    public static TypestateException NoOperator(string site, string symbol, Dyn left, Dyn right) =>
        new("GFT2001", site, $"`{symbol}` does not work on {Describe(left)} and {Describe(right)}");

    [MethodImpl(Cold)]
    public static TypestateException CloneOfNoObject(string site, Dyn found) =>
        new("GFT2001", site, $"`clone` needs an object, but this value is {Describe(found)}");

    /// <param name="field">The first <c>full</c> field of the class; null for a once function.</param>
    [MethodImpl(Cold)]
    public static TypestateException NotCloneable(string site, Dyn found, string? field) => new(
        "GFT2002",
        site,
        field is null ? "a once function cannot be cloned" : $"{Describe(found)} cannot be cloned: its field `{field}` holds a full permission");

    /// <param name="held">The <c>full</c> or <c>shared</c> permission if that conflicts, and otherwise the deepest <c>pure</c> one.</param>
    /// <param name="fromDyn">Whether the subject was <c>Dyn</c> before the check.</param>
    [MethodImpl(Cold)]
    public static TypestateException Conflict(string site, string subject, GftObject target, Claim needed, Claim held, bool fromDyn)
    {
        string[] help = fromDyn && held.Kind == ClaimKind.Full
            ?
            [
                "help: a Dyn copy takes none of a variable's permission, so it cannot be used for this while the typed variable is in scope",
                "help: a variable `f` gives its permission up with `assert<Dyn>(f)`, and a field or element when its value is swapped out",
            ]
            : [];
        string message = $"{subject} needs {needed}, but another reference holds {held}";
        return new("GFT2002", site, message, WithHolders(target, claim => !claim.IsCompatibleWith(needed), claim => claim == held, help));
    }

    /// <summary>Also for a private field.</summary>
    [MethodImpl(Cold)]
    public static TypestateException NoField(string site, string subject, Dyn found, string name) =>
        new("GFT2003", site, $"{subject} is {Describe(found)}, which has no field `{name}`");

    [MethodImpl(Cold)]
    public static TypestateException NoMethod(string site, string subject, Dyn found, string name, int arguments) =>
        name == "invoke" && found.Reference is GftObject { StateName: var state } && state.StartsWith(SpentFunction, StringComparison.Ordinal)
            ? new("GFT2003", site, $"{subject} is a once function that has already been called")
            : new("GFT2003", site, $"{subject} is {Describe(found)}, which has no method `{name}` that takes {Count(arguments)}");

    [MethodImpl(Cold)]
    public static TypestateException NoElements(string site, string subject, Dyn found) =>
        new("GFT2003", site, $"{subject} is {Describe(found)}, which has no elements");

    /// <param name="guarantee">The lowest guarantee held on the object.</param>
    /// <param name="depth">The depth of that guarantee.</param>
    [MethodImpl(Cold)]
    public static TypestateException StateIsProtected(string site, string subject, string state) =>
        new("GFT2004", site, $"{subject} cannot become {state}: that state is protected, and this code may not enter it");

    [MethodImpl(Cold)]
    public static TypestateException LeavesGuarantee(string site, string subject, GftObject target, string state, string guarantee, int depth) => new(
        "GFT2004",
        site,
        $"{subject} cannot become {state}: another reference is guaranteed that it stays {guarantee}",
        WithHolders(target, claim => claim.Depth == depth, claim => claim.Depth == depth, []));

    [MethodImpl(Cold)]
    public static TypestateException DivisionByZero(string site) => new("GFT2005", site, "division by zero");

    [MethodImpl(Cold)]
    public static TypestateException IndexOutOfRange(string site, int index, int length) =>
        new("GFT2005", site, $"index {Text.Of(index)} is outside an array of length {Text.Of(length)}");

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static TypestateException IndexOutOfRangeAt(string file, int line, int column, int index, int length) =>
        IndexOutOfRange($"{file}({Text.Of(line)},{Text.Of(column)})", index, length);

    [MethodImpl(Cold)]
    public static TypestateException NegativeLength(string site, int length) =>
        new("GFT2005", site, $"an array cannot have the length {Text.Of(length)}");

    [MethodImpl(Cold)]
    public static TypestateException FieldIsLent(string site, string name) => Lent(site, $"the field `{name}`");

    [MethodImpl(Cold)]
    public static TypestateException ElementIsLent(string site, int index) => Lent(site, $"element {Text.Of(index)}");

    [MethodImpl(Cold)]
    public static TypestateException RecursionTooDeep(string site) =>
        new("GFT2008", site, "calls are nested too deeply", "help: look for a recursion that never ends");

    public static TypestateException TooManyLinks(string site, string relationship, Dyn end, int most) =>
        new("GFT2010", site, $"this {Describe(end)} has as many `{relationship}` links as the relationship allows: {Text.Of(most)}", "help: `rem` one of them first");

    public static TypestateException LinkDisturbed(string site, string relationship) =>
        new("GFT2010", site, $"a field initialiser added or removed this very `{relationship}` link while it was being made");

    /// <summary>What a value is, to follow "is": a state or class by its name, or "an int".</summary>
    public static string Describe(Dyn value) => value.Kind switch
    {
        DynKind.Int => "an int",
        DynKind.Long => "a long",
        DynKind.Double => "a double",
        DynKind.Bool => "a bool",
        DynKind.Char => "a char",
        DynKind.Byte => "a byte",
        _ => value.Reference switch
        {
            null or GftObject or IFixedObject => Text.Of(value),
            string => "a string",
            Array => "an array",
            Relationships.Set => "a set",
            var other => other.GetType().Name.Split('`')[0],
        },
    };

    internal static string Unhandled(Exception exception) => $"unhandled {exception.GetType().FullName}: {exception.Message}";

    private static TypestateException Lent(string site, string place) => new(
        "GFT2006",
        site,
        $"{place} is lent, so it cannot be used here",
        "help: the operation that it is lent to has not finished, or threw and left it unfit to be put back");

    private static string Count(int arguments) => arguments switch
    {
        0 => "no arguments",
        1 => "1 argument",
        _ => $"{Text.Of(arguments)} arguments",
    };

    private static string[] WithHolders(GftObject target, Func<Claim, bool> conflicts, Func<Claim, bool> met, string[] help) =>
        Holders.Describe(target, conflicts, met) is { Count: > 0 } holders
            ? [.. holders.Select(holder => $"note: {holder}"), .. help]
            : [.. help, "help: with --debug, this message names the holder"];
}
