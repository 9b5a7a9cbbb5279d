using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Text;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>What the attributes of a .NET member say about using it.</summary>
internal sealed class MemberUseRules(BodyTyper body)
{
    public void Check(ClrMember member, Span span)
    {
        if (member.WhyWithdrawn is { } reason)
        {
            body.ReportStrict(new Diagnostic(Code.UnsupportedDotNet, span, $"`{member.QualifiedName}` is obsolete: {reason}"));
        }
    }
}
