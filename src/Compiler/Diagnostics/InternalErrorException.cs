using Gft.Compiler.Text;

namespace Gft.Compiler.Diagnostics;

/// <summary>A fault in the compiler, with the place in the source that it was working on.</summary>
public sealed class InternalErrorException(Span place, Exception cause) : Exception($"{place}: {cause.Message}", cause)
{
    public Diagnostic Diagnostic { get; } = new(Code.InternalError, place, Describe(cause));

    public static string Describe(Exception cause) => $"a fault in gftc, not in the program: {cause.Message.Split('\n')[0].TrimEnd()} ({cause.GetType().Name})";
}
