using System.Globalization;

namespace Gft.Runtime.Linking;

/// <summary>
/// Tells whether a library meets a requirement. A plain hash must be among those that it provides. An outcome is a hash, a colon,
/// and in hexadecimal a bit for each thing that a method may do when it throws; it is met by one that has no other bit. An outcome
/// of a library that lists none is followed by a colon and the library's checksum, so that the very same library meets it too.
/// </summary>
public sealed class Provisions
{
    private const char Separator = ':';

    private readonly HashSet<string> _hashes = [];
    private readonly Dictionary<string, string> _outcomes = [];
    private readonly string? _checksum;

    public Provisions(LinkTable library)
    {
        _checksum = library.Checksum;
        foreach (LinkEntry entry in library.Provides)
        {
            _hashes.Add(entry.Hash);
            if (entry.Hash.Split(Separator) is [var method, var bits])
            {
                _outcomes[method] = bits;
            }
        }
    }

    /// <summary>The text of an outcome.</summary>
    /// <param name="bits">The lowest first.</param>
    public static string Outcome(string hash, byte[] bits, string? checksum) =>
        string.Join(Separator, new[] { hash, Convert.ToHexStringLower(bits), checksum }.OfType<string>());

    public bool Meets(string requirement) => requirement.Split(Separator) switch
    {
        [_, _, var checksum] when checksum == _checksum => true,
        [var method, var allowed, ..] => _outcomes.TryGetValue(method, out string? bits) && IsWithin(bits, allowed),
        _ => _hashes.Contains(requirement),
    };

    private static bool IsWithin(string bits, string allowed)
    {
        for (int i = 0; i < bits.Length; i++)
        {
            if (DigitAt(bits, i) is not { } digit || (digit & ~(DigitAt(allowed, i) ?? 0)) != 0)
            {
                return false;
            }
        }

        return true;
    }

    private static int? DigitAt(string text, int index) =>
        index < text.Length && int.TryParse(text.AsSpan(index, 1), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int digit)
            ? digit
            : null;
}
