using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>
/// Types a body by the plain rules, which are quick and are those of the first release, and only if that is not the whole story by the
/// precise ones too. Whatever the plain rules accept keeps its plain translation, unless it has a <c>try</c> and is strict.
/// </summary>
internal static class Attempts
{
    /// <summary>Gives the result of the attempt that counts, and reports its diagnostics.</summary>
    public static T Choose<T>(ProgramTyper program, FileScope file, Func<BodyWork, T> type)
    {
        Attempt<T> plain = Make(program, type, isPrecise: false);
        bool isWholeStory = plain is { Work: { HasTry: false, NeedsPrecision: false }, Found.HasErrors: false } && !plain.Found.Items.Any(IsAboutProtocol);
        bool isPastLimit = plain.Found.Items.Any(item => item.Code == Code.PastLimit);
        if (isWholeStory || isPastLimit || program.Rules != Rules.Practical)
        {
            return Keep(program, plain, plain.Found.Items);
        }

        bool keepsPlain = !plain.Found.HasErrors && !plain.Work.NeedsPrecision && !(file.IsStrict && plain.Work.HasTry);
        IDeclarationObserver? observer = program.Observer;
        program.Observer = keepsPlain ? null : observer;
        Attempt<T> precise = Make(program, type, isPrecise: true);
        program.Observer = observer;

        (keepsPlain ? precise : plain).Work.Output.Withdraw();
        return keepsPlain ? Keep(program, plain, Advised(plain, precise)) : Keep(program, precise, Refusals(plain, precise, file));
    }

    private static Attempt<T> Make<T>(ProgramTyper program, Func<BodyWork, T> type, bool isPrecise)
    {
        BodyWork work = new() { IsPrecise = isPrecise };
        DiagnosticBag found = new() { Earlier = program.Diagnostics };
        return new Attempt<T>(program.Tentatively(found, () => type(work)), work, found);
    }

    private static T Keep<T>(ProgramTyper program, Attempt<T> attempt, IEnumerable<Diagnostic> diagnostics)
    {
        foreach (Diagnostic diagnostic in diagnostics)
        {
            // A limit's error has been reported for good already, and must not be repeated.
            program.Diagnostics.Report(diagnostic, diagnostic.Code == Code.PastLimit ? null : diagnostic.Message);
        }

        attempt.Work.Keep();
        return attempt.Result;
    }

    // The precise attempt knows better which protocols are unfinished, and what `--strict` would refuse.
    private static IEnumerable<Diagnostic> Advised<T>(Attempt<T> plain, Attempt<T> precise)
    {
        if (precise.Found.HasErrors)
        {
            IEnumerable<Diagnostic> refused = plain.Work.HasTry ? precise.Found.Items.Where(IsError) : [];
            return plain.Found.Items.Concat(refused.Select(error => Strictness.Refusal(error, isStrict: false)));
        }

        HashSet<Span> warned = [.. plain.Found.Items.Where(item => item.Code == Code.UnfinishedProtocol).Select(item => item.Span)];
        return plain.Found.Items.Where(item => !IsAboutProtocol(item)).Concat(precise.Found.Items.Where(IsAboutProtocol).Select(warning =>
            warning.Code == Code.UnfinishedProtocol && !warned.Contains(warning.Span) ? warning with { Code = Code.UnfinishedDropped } : warning));
    }

    // Of code that is not strict and that both attempts refuse, only what both object to is an error.
    private static IEnumerable<Diagnostic> Refusals<T>(Attempt<T> plain, Attempt<T> precise, FileScope file)
    {
        HashSet<Span> agreed = [.. plain.Found.Items.Where(IsError).Select(error => error.Span)];
        agreed.IntersectWith(precise.Found.Items.Where(IsError).Select(error => error.Span));
        bool isLenient = !file.IsStrict && plain.Work is { HasTry: true, NeedsPrecision: false } && agreed.Count > 0;
        return precise.Found.Items.Select(item => isLenient && IsError(item) && !agreed.Contains(item.Span) ? Strictness.Refusal(item, isStrict: false) : item);
    }

    private static bool IsError(Diagnostic diagnostic) => diagnostic.Severity == Severity.Error;

    private static bool IsAboutProtocol(Diagnostic diagnostic) => diagnostic.Code is Code.UnfinishedProtocol or Code.UnfinishedDropped;

    private sealed record Attempt<T>(T Result, BodyWork Work, DiagnosticBag Found);
}
