using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;

namespace Gft.Compiler.Emit;

/// <summary>A well-typed program is past a limit of the CLR's file format.</summary>
public sealed class EmitLimitException(Span span, string message) : Exception(message)
{
    public Diagnostic Diagnostic { get; } = new(Code.PastLimit, span, message);
}
