using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;

namespace Gft.Cli;

/// <summary>Where a command writes. Messages go to <paramref name="Error"/>.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool UsesColor = false)
{
    /// <summary>Where an interpreted program prints: a failure there is the program's own exception.</summary>
    public TextWriter ProgramOutput { get; } = Output;

    /// <summary>Opened only by a command that reads it.</summary>
    public Func<TextReader> Input { get; init; } = () => TextReader.Null;

    /// <summary>Whether a person is typing the input.</summary>
    public Func<bool> IsInteractive { get; init; } = () => false;

    public static Terminal OfProcess() => new(Console.Out, Console.Error, WantsColor(Console.IsErrorRedirected, Environment.GetEnvironmentVariable))
    {
        Input = () => Console.In,
        IsInteractive = () => !Console.IsInputRedirected,
    };

    public static bool WantsColor(bool isRedirected, Func<string, string?> environment) =>
        !isRedirected && string.IsNullOrEmpty(environment("NO_COLOR")) && environment("TERM") != "dumb";

    /// <summary>A result that cannot be written is a <see cref="FileProblem"/>. If a message cannot be, only the exit status is left to tell.</summary>
    public Terminal Guarded() => this with
    {
        Output = new GuardedWriter(Output, reason => throw new FileProblem($"cannot write to standard output: {reason}")),
        Error = new GuardedWriter(Error, _ => { }),
    };

    public void Report(IReadOnlyList<Diagnostic> diagnostics)
    {
        // Warnings must not crowd out the errors.
        HashSet<Diagnostic> shown = new(diagnostics.OrderBy(diagnostic => diagnostic.Severity).Take(Limits.ErrorsShown), ReferenceEqualityComparer.Instance);
        foreach (Diagnostic diagnostic in diagnostics.Where(shown.Contains))
        {
            Error.Write($"{DiagnosticRenderer.Render(diagnostic, UsesColor)}\n");
        }

        if (diagnostics.Count > shown.Count)
        {
            Error.Write($"gftc: {diagnostics.Count - shown.Count} more not shown\n");
        }
    }

    /// <summary>An error that has no place in the source.</summary>
    public void Report(Code? code, string message) =>
        Error.Write($"gftc: error{(code is null ? "" : $" GFT{(int)code:D4}")}: {string.Concat(message.Select(c => char.IsControl(c) ? ' ' : c))}\n");
}
