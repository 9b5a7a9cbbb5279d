using Gft.Runtime.Linking;

namespace Gft.Compiler.Libraries;

/// <summary>What a client depends on as a whole: a hierarchy, a fixed class, a function, a private method or an inlined declaration.</summary>
/// <param name="declared">Covers all that is written, and nothing that is inferred.</param>
/// <param name="inFirstFormat">Covers what is written together with what format 1 infers.</param>
internal sealed class LinkUnit(LinkEntry declared, LinkEntry inFirstFormat)
{
    /// <summary>If not, only a client whose code names the unit requires it.</summary>
    public required bool IsAlwaysRequired { get; init; }

    /// <summary>An entry for each inferred fact that holds.</summary>
    public required IReadOnlyList<LinkEntry> Facts { get; init; }

    /// <summary>Whether all that a client of format 1 assumes is true. If not, that client must not link.</summary>
    public required bool ServesFirstFormat { get; init; }

    public IEnumerable<LinkEntry> Provided
    {
        get
        {
            bool needsOlderEntry = ServesFirstFormat && inFirstFormat != declared;
            return needsOlderEntry ? [declared, .. Facts, inFirstFormat] : [declared, .. Facts];
        }
    }

    /// <summary>What a client needs to find in a library of that format.</summary>
    public IEnumerable<LinkEntry> RequiredOf(int format) => format == MetadataFormat.FirstVersion ? [inFirstFormat] : [declared, .. Facts];
}
