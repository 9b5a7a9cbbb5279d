using Gft.Compiler.Text;

namespace Gft.Compiler.Diagnostics;

public enum Severity
{
    Error,
    Warning,
}

/// <summary>A second place that explains a diagnostic, such as where a state was lost.</summary>
public sealed record Label(Span Span, string Text);

/// <summary>A message as data; it is rendered in one place.</summary>
public sealed record Diagnostic(Code Code, Span Span, string Message)
{
    private const int FirstWarningCode = 3000;

    public Severity Severity { get; init; } = (int)Code >= FirstWarningCode ? Severity.Warning : Severity.Error;

    public IReadOnlyList<Label> Labels { get; init; } = [];

    public IReadOnlyList<string> Help { get; init; } = [];

    /// <summary>The code as users see it: <c>GFT1101</c>.</summary>
    public string Id => $"GFT{(int)Code:D4}";

    public Diagnostic WithLabel(Span span, string text) =>
        span.IsBuiltIn ? this : this with { Labels = [.. Labels, new Label(span, text)] };

    public Diagnostic WithHelp(string? help) => help is null ? this : this with { Help = [.. Help, help] };
}
