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

    private static IEnumerable<string> Notes(Variable variable, GftType type, Point point)
    {
        if (type is ErrorType)
        {
            yield return "Its type is not known here, because of an earlier error.";
        }
        else if (type is DynType)
        {
            yield return "It holds no permission, and each use is checked when it runs.";
        }
        else if (type.ObjectPart is { } known)
        {
            yield return $"State: `{known.Class}`{(type is NullableType ? " or null" : "")}{Since(point.Context[variable]?.StateCause)}.";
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
