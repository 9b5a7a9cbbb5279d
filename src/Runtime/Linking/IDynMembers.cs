using System.Runtime.CompilerServices;
using Gft.Runtime.DotNet;

namespace Gft.Runtime.Linking;

/// <summary>
/// The members of an object, for <c>Dyn</c> operations in an assembly that was compiled without knowing its class.
/// Each gives <see cref="Dyn.Lent"/> if the object has no such member.
/// </summary>
public interface IDynMembers
{
    /// <summary>A clone of any value; GFT2001 unless it is an object.</summary>
    [ReservedForCompiledCode]
    static Dyn CopyOf(Dyn source, string site) =>
        (source.Reference as IDynMembers)?.Copy(site) is { IsLent: false } copy ? copy : throw Failures.CloneOfNoObject(site, source);

    /// <summary>As <see cref="DotNetBinder.Swap"/>, for any target.</summary>
    /// <param name="stored">The value as messages name it.</param>
    [ReservedForCompiledCode]
    static Dyn SwapIn(Dyn target, string name, Dyn value, string site, string subject, string stored) =>
        (target.Reference as IDynMembers)?.SwapField(name, value, site, subject, stored) is { IsLent: false } old ? old : DotNetBinder.Swap(target, name, value, site, subject);

    [ReservedForCompiledCode]
    Dyn CallMethod(string name, Dyn[] arguments, string site);

    [ReservedForCompiledCode]
    Dyn ReadField(string name, string site);

    [ReservedForCompiledCode]
    Dyn SwapField(string name, Dyn value, string site, string subject, string stored);

    /// <summary>An assignment differs from a swap only for a field whose loan was abandoned.</summary>
    [ReservedForCompiledCode]
    Dyn AssignField(string name, Dyn value, string site, string subject, string stored) =>
        SwapField(name, value, site, subject, stored);

    [ReservedForCompiledCode]
    Dyn Copy(string site);
}
