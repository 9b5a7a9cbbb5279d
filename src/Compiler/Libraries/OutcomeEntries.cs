using System.Numerics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Runtime.Linking;

namespace Gft.Compiler.Libraries;

/// <summary>Spells, for a link table, what the code of one library may do when it throws.</summary>
/// <param name="library">The library's assembly.</param>
internal sealed class OutcomeEntries(Exports exports, string library)
{
    private readonly LinkKeys _keys = new(library);

    // What identifies the code that belongs to no class.
    private Dictionary<MethodSymbol, string> Names => field ??= exports.Functions
        .Select(function => (function.Symbol, function.Name))
        .Concat(exports.Initializers.Select(each => (each.Value, $"{_keys.Of(each.Key.Owner)} = {each.Key.Name}")))
        .ToDictionary();

    /// <summary>An entry for each of <see cref="Exports.Outcomes"/>.</summary>
    public IEnumerable<LinkEntry> All() =>
        exports.Outcomes.Select(each => Of(each.Key, each.Value)).OrderBy(entry => entry.Hash, StringComparer.Ordinal);

    public LinkEntry Of(MethodSymbol method, BigInteger bits)
    {
        string? name = method.Owner is { } owner ? $"{_keys.Of(owner)} {method.Name}" : Names.GetValueOrDefault(method);
        string hash = LinkKeys.Hash($"outcome {name}");
        string outcome = Provisions.Outcome(hash, bits.ToByteArray(isUnsigned: true), exports.Checksum);
        return new LinkEntry(library, method.QualifiedName, outcome);
    }
}
