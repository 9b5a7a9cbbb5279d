using Gft.Compiler.Interop;
using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

/// <summary>Tells from the declarations alone which fields of a state can be on loan.</summary>
internal static class LendableFields
{
    // A larger family is taken to have such a field, so that the question stays cheap.
    private const int MostStatesSearched = 256;

    /// <summary>Whether the field's object can be lent. A once function takes its fields for good instead.</summary>
    public static bool LendsObject(this FieldSymbol field) =>
        field.Type.ObjectPart is { Access: Access.Full } && field.Owner.Origin != ClassOrigin.OnceFunction;

    /// <summary>Whether a .NET member can run on the field in place.</summary>
    public static bool LendsStruct(this FieldSymbol field) =>
        field.Type.IsMutableStruct() && field.Owner.Origin != ClassOrigin.OnceFunction;

    /// <summary>Whether an object of this static class can have a field that is on loan.</summary>
    public static bool MayHaveFieldOnLoan(this ClassSymbol state)
    {
        if (state.Origin == ClassOrigin.OnceFunction)
        {
            return false;
        }

        int budget = MostStatesSearched;
        return state.IsObject || state.Fields.Any(CanBeLent) || HasOneBelow(state, ref budget);
    }

    private static bool CanBeLent(FieldSymbol field) => field.LendsObject() || field.LendsStruct();

    private static bool HasOneBelow(ClassSymbol state, ref int budget)
    {
        foreach (ClassSymbol lower in state.Subclasses)
        {
            if (--budget < 0 || lower.OwnFields.Any(CanBeLent) || HasOneBelow(lower, ref budget))
            {
                return true;
            }
        }

        return false;
    }
}
