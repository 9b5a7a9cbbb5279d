namespace Gft.Compiler.Types;

/// <summary>Where a class comes from, in a compilation that makes or uses a library. A null library is the one being compiled.</summary>
/// <param name="Home">The library whose assembly holds the class. An instantiation of a generic or standard class lives where it was needed.</param>
/// <param name="Declarer">The library whose source declares it.</param>
/// <param name="Name">Identifies the declaration within that library.</param>
/// <param name="IsClosed">Whether it is in a library, so that no object can enter or leave its hierarchy.</param>
public sealed record Provenance(string? Home, string? Declarer, string Name, bool IsClosed)
{
    public const string StandardLibrary = "<standard>";
}
