namespace Gft.Compiler.Diagnostics;

/// <summary>What <c>--strict</c> does to diagnostics. Without it, a program that an earlier release accepted is still accepted.</summary>
internal static class Strictness
{
    /// <summary>The error itself in strict code, and elsewhere a GFT3003 warning with its message, labels and help.</summary>
    public static Diagnostic Refusal(Diagnostic error, bool isStrict)
    {
        if (isStrict)
        {
            return error;
        }

        Diagnostic warning = error with { Code = Code.StrictWouldRefuse, Severity = Severity.Warning };
        return warning.WithHelp($"`--strict` refuses this with {error.Id}");
    }

    /// <summary>Whether <c>--warnings-as-errors</c> applies. A warning that is newer than a program must not stop its build.</summary>
    public static bool CanPromote(Diagnostic warning, bool isStrict) => isStrict || warning.Code <= Code.UnfinishedProtocol;
}
