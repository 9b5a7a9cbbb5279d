using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;

namespace Gft.Compiler.Semantics;

/// <summary>Puts into words what is known about a variable at one point.</summary>
internal static class Variables
{
    public static SymbolInfo Describe(Variable variable, Point point, Observations seen)
    {
        GftType type = point.TypeOf(variable);
        return new SymbolInfo($"{variable}", SymbolKind.Variable, type is ErrorType ? $"{variable}" : $"{type.Spelling} {variable}")
        {
            Declaration = seen.DeclarationOf(variable),
            Notes = [.. Notes(variable, type, point)],
        };
    }

    /// <summary>A field, with what is known of its object where it is used.</summary>
    public static SymbolInfo WithState(SymbolInfo field, Receiver use)
    {
        List<string> notes = [.. field.Notes];
        if (use.Type.ObjectPart is { } known)
        {
            notes.Add($"{StateOf(use.Type, known)}.");
        }

        if (use.IsMoved)
        {
            notes.Add("It has moved out of its owner, and goes back once it fits the field's type.");
        }

        return field with { Notes = notes };
    }

    /// <summary>A guarantee at or above the root allows every state, so it is left out.</summary>
    public static string Brief(GftType type) => type.ObjectPart is { Access: Access.Full, Guarantee.IsObject: true } known
        ? type.WithPermission(ObjectType.Owning(known.Class).Permission).ShortSpelling
        : type.ShortSpelling;

    private static string StateOf(GftType type, ObjectType known) =>
        $"State: `{known.StateSpelling}`{(type is NullableType ? " or null" : "")}";

    private static IEnumerable<string> Notes(Variable variable, GftType type, Point point)
    {
        if (type is ErrorType)
        {
            yield return "Its type is not known here, because of an earlier error.";
        }
        else if (point.Context[variable]?.LostBy is { Span: { IsBuiltIn: false, Position.Line: var line } })
        {
            yield return $"Line {line} can throw after taking its permission, so it needs an `assert` before it is used.";
        }
        else if (type is DynType)
        {
            yield return "It holds no permission, and each use is checked when it runs.";
        }
        else if (type.ObjectPart is { } known)
        {
            Cause? cause = point.OtherWay is null ? point.Context[variable]?.StateCause : null;
            yield return $"{StateOf(type, known)}{Since(cause)}.";
            yield return $"Permission: `{known.Permission}`. {Meaning(known)}";
            if (point.Body.Borrows.IsBorrowed(variable))
            {
                yield return "It is borrowed, so it cannot be stored, returned or captured.";
            }
        }
    }

    private static string Since(Cause? cause) => cause is null or { Span.IsBuiltIn: true } ? "" : cause.Kind switch
    {
        CauseKind.Called or CauseKind.Updated or CauseKind.Asserted or CauseKind.Tested => $", since line {cause.Span.Position.Line}",
        CauseKind.DemotedByCall or CauseKind.DemotedByUpdate => $", because line {cause.Span.Position.Line} may have changed it through another reference",
        CauseKind.Joined or CauseKind.Looped => $", because the paths from line {cause.Span.Position.Line} leave it in different states",
        CauseKind.Thrown => $", because line {cause.Span.Position.Line} can throw",
        _ => "",
    };

    private static string Meaning(ObjectType known)
    {
        string within = known.Guarantee.IsObject ? "" : $", within `{known.Guarantee}`";
        return known.Access switch
        {
            Access.Full => $"Only this reference can change the state{within}.",
            Access.Shared => $"This reference and others can change the state{within}.",
            _ => $"This reference only reads; others can change the state{within}.",
        };
    }
}
