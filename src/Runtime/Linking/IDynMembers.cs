namespace Gft.Runtime.Linking;

/// <summary>
/// The members of an object, for <c>Dyn</c> operations in an assembly that was compiled without knowing its class.
/// Each gives <see cref="Dyn.Lent"/> if the object has no such member.
/// </summary>
public interface IDynMembers
{
    /// <summary>A clone of any value; GFT2001 unless it is an object.</summary>
    static Dyn CopyOf(Dyn source, string site) => source.Reference is IDynMembers members ? members.Copy(site) : throw Failures.CloneOfNoObject(site, source);

    Dyn CallMethod(string name, Dyn[] arguments, string site);

    Dyn ReadField(string name, string site);

    Dyn SwapField(string name, Dyn value, string site, string subject);

    Dyn Copy(string site);
}
