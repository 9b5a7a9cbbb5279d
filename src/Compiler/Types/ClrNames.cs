using System.Buffers;
using System.Globalization;

namespace Gft.Compiler.Types;

/// <summary>Gives out CLR names that are unique in one scope. The first to ask for a name gets it unchanged.</summary>
internal sealed class ClrNames
{
    // The CLR refuses a type whose full name has 1,024 bytes.
    private const int Longest = 120;

    private static readonly SearchValues<char> ReservedInTypeNames = SearchValues.Create(",+&*[]\\.\0");

    private readonly Dictionary<(string Scope, string Name), int> _uses = [];

    public static string ForType(string name) =>
        string.Concat(name.Take(Longest).Select(character => ReservedInTypeNames.Contains(character) || char.IsSurrogate(character) ? '_' : character));

    /// <summary>The name of the struct in which an array keeps such an element.</summary>
    public static string OfElement(GftType element) => $"<Element>{element.ShortSpelling}";

    public static string ForNamespace(string name) => name.Length <= Longest ? name : ForType(name);

    public string Claim(string name, string scope = "")
    {
        (string, string) wanted = (scope, name);
        int earlier = _uses.GetValueOrDefault(wanted);
        _uses[wanted] = earlier + 1;
        return earlier == 0 ? name : Claim(string.Create(CultureInfo.InvariantCulture, $"{name}#{earlier + 1}"), scope);
    }
}
