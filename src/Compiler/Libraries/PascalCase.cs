using Gft.Compiler.Interop;
using Gft.Compiler.Types;

namespace Gft.Compiler.Libraries;

/// <summary>The names that C# sees.</summary>
internal static class PascalCase
{
    // The CLR refuses a type whose full name has 1,024 bytes.
    private const int Longest = 120;

    public static string Of(string name) => name.Length == 0 ? name : char.ToUpperInvariant(name[0]) + name[1..];

    /// <summary>The name without its type arguments.</summary>
    public static string Bare(ClassSymbol @class) => Of(@class.Name.Split('<')[0]);

    /// <summary><c>Pair&lt;int, string[]&gt;</c> is <c>PairOfIntAndStringArray</c>.</summary>
    public static string Of(ClassSymbol @class) =>
        string.Concat((@class.Origin is ClassOrigin.Function or ClassOrigin.OnceFunction ? "Function" : Generic(Bare(@class), @class.TypeArguments)).Take(Longest));

    /// <summary>The name, with underscores added until it is not among those taken; it is then taken too.</summary>
    public static string Claim(string name, HashSet<string> taken)
    {
        while (!taken.Add(name))
        {
            name += "_";
        }

        return name;
    }

    private static string Of(GftType type) => type switch
    {
        ObjectType state => (state.Access == Access.Full ? "" : state.Access.ToString()) + StatesOf(state),
        FixedType @fixed => Of(@fixed.Class),
        SetType set => $"SetOf{(set.Element is { } element ? Of(element) : "")}",
        NullableType nullable => $"Nullable{Of(nullable.Inner)}",
        ArrayType array => $"{Of(array.Element)}Array",
        ClrArrayType array => $"{Of(array.Element)}Array",
        ImportedType imported => Generic(imported.Definition.FullName.Split('.', '+')[^1].Split('`')[0], imported.Arguments),
        _ => Of(type.Spelling),
    };

    private static string StatesOf(ObjectType type) => string.Join("Or", (type.States?.Outline() ?? [type.Class]).Select(Of));

    private static string Generic(string name, IReadOnlyList<GftType> arguments) => arguments.Count == 0 ? name : $"{name}Of{string.Join("And", arguments.Select(Of))}";
}
