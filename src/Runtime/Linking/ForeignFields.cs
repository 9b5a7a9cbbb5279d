using System.Diagnostics;
using System.Runtime.CompilerServices;
using Gft.Runtime.DotNet;

namespace Gft.Runtime.Linking;

/// <summary>Assigns through <c>Dyn</c> a field of an object whose class is in another assembly.</summary>
[StackTraceHidden]
[ReservedForCompiledCode]
public static class ForeignFields
{
    /// <summary>As <see cref="IDynMembers.SwapIn"/>, for an assignment, whose result means nothing.</summary>
    public static Dyn Assign(Dyn target, string name, Dyn value, string site, string subject, string stored) =>
        (target.Reference as IDynMembers)?.AssignField(name, value, site, subject, stored) is { IsLent: false } old
            ? old
            : DotNetBinder.Assign(target, name, value, site, subject);
}
