using Gft.Compiler.Text;

namespace Gft.Compiler.Optimization;

internal sealed class UnwindingLimitException(Span span)
    : Exception("too many permissions are held across the steps of this function that can throw; move part of it into another function")
{
    public Span Span => span;
}
