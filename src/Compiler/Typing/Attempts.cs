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
        if (program is { Observer: IBodyObserver editor, Rules: Rules.Practical })
        {
            Tell(editor, plain, file, work => type(work));
        }

        if (program.Rules != Rules.Practical || IsWholeStory(plain))
        {
            return Keep(program, plain, plain.Found.Items);
        }

        bool keepsPlain = KeepsPlain(plain, file);
        if (keepsPlain && file.Origin != FileOrigin.Program)
        {
            // The precise attempt could only improve warnings, and a library's are not for its clients.
            return Keep(program, plain, plain.Found.Items.Where(item => !IsAboutProtocol(item)));
        }

        IDeclarationObserver? observer = program.Observer;
        program.Observer = keepsPlain ? null : observer;
        Attempt<T> precise = Make(program, type, isPrecise: true);
        program.Observer = observer;

        (keepsPlain ? precise : plain).Work.Output.Withdraw();
        return keepsPlain ? Keep(program, plain, Advised(plain, precise)) : Keep(program, precise, Refusals(plain, precise, file));
    }

    /// <summary>Types a body by the precise rules only to see what they know. Its code and errors are thrown away.</summary>
    /// <returns>False if they refuse it.</returns>
    public static bool Preview(ProgramTyper program, Action<BodyWork> type)
    {
        bool observesUnwinding = program.ObservesUnwinding;
        BodyWork work = new() { IsPrecise = true };
        DiagnosticBag found = new();
        program.Tentatively(found, () =>
        {
            type(work);
            return work;
        });

        work.Output.Withdraw();
        program.ObservesUnwinding = observesUnwinding;
        return !found.HasErrors;
    }

    private static bool IsWholeStory<T>(Attempt<T> plain)
    {
        // The precise attempt would only pass the same limit more slowly.
        if (plain.Found.Items.Any(item => item.Code == Code.PastLimit))
        {
            return true;
        }

        bool isClean = !plain.Found.HasErrors && !plain.Found.Items.Any(IsAboutProtocol);
        return isClean && plain.Work is { HasTry: false, NeedsPrecision: false };
    }

    private static bool MustBePrecise(BodyWork plain, FileScope file) => plain.NeedsPrecision || (file.IsStrict && plain.HasTry);

    private static bool KeepsPlain<T>(Attempt<T> plain, FileScope file) => !plain.Found.HasErrors && !MustBePrecise(plain.Work, file);

    private static void Tell<T>(IBodyObserver editor, Attempt<T> plain, FileScope file, Action<BodyWork> type)
    {
        if (!KeepsPlain(plain, file))
        {
            editor.Discards(plain.Work);
        }
        else if (!plain.Work.HasTry)
        {
            // A plain `try` really makes variables Dyn, so no precise view of it would be true.
            editor.KeepsPlain(plain.Work, type);
        }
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

        // A warning that the first release would not have given must not stop a build, so it gets the newer code.
        HashSet<Span> warned = SpansOf(plain, item => item.Code == Code.UnfinishedProtocol);
        Diagnostic Recoded(Diagnostic warning) =>
            warned.Contains(warning.Span) ? warning : warning with { Code = Code.UnfinishedDropped };

        IEnumerable<Diagnostic> others = plain.Found.Items.Where(item => !IsAboutProtocol(item));
        return others.Concat(precise.Found.Items.Where(IsAboutProtocol).Select(Recoded));
    }

    // Where both attempts find a real mistake, the plain rules may well accept the body once that is mended.
    private static IEnumerable<Diagnostic> Refusals<T>(Attempt<T> plain, Attempt<T> precise, FileScope file)
    {
        HashSet<Span> refused = SpansOf(plain, IsError);
        if (MustBePrecise(plain.Work, file) || !refused.Overlaps(SpansOf(precise, IsError)))
        {
            return precise.Found.Items;
        }

        bool IsNew(Diagnostic item) => IsError(item) && !refused.Contains(item.Span);
        if (plain.Work.HasTry)
        {
            return precise.Found.Items.Select(item => IsNew(item) ? Strictness.Refusal(item, isStrict: false) : item);
        }

        // Leaving out a path can keep a variable from becoming Dyn, and so refuse code that the plain rules have passed.
        int firstRefusal = refused.Min(span => span.Start);
        return precise.Found.Items.Where(item => !IsNew(item) || item.Span.Start >= firstRefusal);
    }

    private static HashSet<Span> SpansOf<T>(Attempt<T> attempt, Func<Diagnostic, bool> isWanted) =>
        [.. attempt.Found.Items.Where(isWanted).Select(item => item.Span)];

    private static bool IsError(Diagnostic diagnostic) => diagnostic.Severity == Severity.Error;

    private static bool IsAboutProtocol(Diagnostic diagnostic) =>
        diagnostic.Code is Code.UnfinishedProtocol or Code.UnfinishedDropped;

    private sealed record Attempt<T>(T Result, BodyWork Work, DiagnosticBag Found);
}
