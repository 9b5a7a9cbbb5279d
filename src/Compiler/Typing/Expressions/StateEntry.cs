using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>Refuses a <c>new</c> or a <c>&lt;-</c> into a state that is protected from this body.</summary>
internal static class StateEntry
{
    public static void Check(BodyTyper body, ClassSymbol state, Span span)
    {
        if (ProtectedStates.Refusal(body.Program, state, body.Names) is { } refusal)
        {
            Report(body, refusal, span);
        }
    }

    /// <summary>Whether a <c>&lt;-</c> through <c>Dyn</c> is to fail when it runs.</summary>
    public static bool FailsThroughDyn(BodyTyper body, ClassSymbol state, Span span)
    {
        if (ProtectedStates.Refusal(body.Program, state, body.Names) is not { } refusal)
        {
            return false;
        }

        if (refusal.IsStrictOnly && !body.IsStrict)
        {
            Diagnostic warning = new(Code.StrictWouldRefuse, span, ProtectedStates.Error(refusal, span).Message);
            body.Report(warning.WithHelp(WayInto(state)).WithHelp("under `--strict` this fails with GFT2004"));
            return false;
        }

        return true;
    }

    private static void Report(BodyTyper body, EntryRefusal refusal, Span span)
    {
        Diagnostic error = ProtectedStates.Error(refusal, span).WithHelp(WayInto(refusal.State));
        if (refusal.IsStrictOnly)
        {
            body.ReportStrict(error);
        }
        else
        {
            body.Report(error);
        }
    }

    private static string WayInto(ClassSymbol state)
    {
        foreach (ClassSymbol other in state.Root.Family.Where(other => !other.IsAbstract && !other.IsSubclassOf(state)))
        {
            if (Transitions.Help(other, state) is { } way)
            {
                return $"reach it by the protocol: {way}";
            }
        }

        return "call a method or a function that is allowed to enter it";
    }
}
