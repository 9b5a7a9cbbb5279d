using System.Globalization;
using Gft.Compiler.Types;

namespace Gft.Compiler.Interop;

/// <summary>
/// The names that C# gives to the elements of a <c>ValueTuple</c>. They travel with a type, but are no part of its identity.
/// A tuple holds seven elements itself, and any others in another tuple, its <c>Rest</c>, which has their names.
/// </summary>
internal static class TupleNames
{
    public const int OwnElements = 7;

    public static bool IsTuple(ClrDefinition definition) =>
        definition.SystemName?.StartsWith("ValueTuple`", StringComparison.Ordinal) == true;

    /// <summary>The tuple with a name, or null, for each of its elements.</summary>
    public static ImportedType Named(ImportedType tuple, IReadOnlyList<string?> names)
    {
        List<GftType> arguments = [.. tuple.Arguments];
        if (RestOf(tuple) is { } rest && names.Count > OwnElements)
        {
            arguments[OwnElements] = Named(rest, [.. names.Skip(OwnElements)]);
        }

        return new ImportedType(tuple.Definition, arguments) { ElementNames = [.. names.Take(OwnElements)] };
    }

    /// <summary>The field, such as <c>Item2</c>, that an element's name stands for. Any other name is itself.</summary>
    public static string FieldOf(ImportedType type, string name)
    {
        for (int i = 0; i < type.ElementNames.Count; i++)
        {
            if (type.ElementNames[i] == name)
            {
                return Item(i + 1);
            }
        }

        return name;
    }

    /// <summary>What the tuple's <c>Rest</c> calls an element after the seventh; null for any other name or type.</summary>
    public static string? InRest(GftType type, string name)
    {
        if (type is not ImportedType tuple || RestOf(tuple) is not { } rest)
        {
            return null;
        }

        if (NamesOf(rest).Contains(name))
        {
            return name;
        }

        return Enumerable.Range(1, CountOf(rest))
            .Where(position => Item(OwnElements + position) == name)
            .Select(Item)
            .FirstOrDefault();
    }

    public static IEnumerable<string> NamesOf(ImportedType type)
    {
        IEnumerable<string> own = type.ElementNames.OfType<string>();
        return RestOf(type) is { } rest ? own.Concat(NamesOf(rest)) : own;
    }

    /// <summary>Whether the type, or one inside it, has a name for an element.</summary>
    public static bool AreIn(GftType type) => type.NonNull switch
    {
        ImportedType imported => imported.ElementNames.Count > 0 || imported.Arguments.Any(AreIn),
        ArrayType array => AreIn(array.Element),
        ClrArrayType array => AreIn(array.Element),
        FixedType function => function.NamedResult is not null,
        _ => false,
    };

    /// <summary>The type as it must be kept where equal types share one entry.</summary>
    public static GftType Without(GftType type) => Common(type, GftType.Error);

    /// <summary>The type with only those names that each equal type among the others has too, as in C#.</summary>
    public static GftType Common(GftType chosen, IEnumerable<GftType> others) =>
        others.Where(other => other.NonNull == chosen.NonNull).Aggregate(chosen, Common);

    private static GftType Common(GftType type, GftType other) => (type, other.NonNull) switch
    {
        _ when !AreIn(type) => type,
        (NullableType nullable, _) => new NullableType(Common(nullable.Inner, other)),
        (ArrayType array, var match) => new ArrayType(Common(array.Element, (match as ArrayType)?.Element ?? match)),
        (ClrArrayType array, var match) =>
            new ClrArrayType(Common(array.Element, (match as ClrArrayType)?.Element ?? match)),
        (FixedType { NamedResult: { } mine } function, FixedType { NamedResult: { } theirs }) =>
            function with { NamedResult = Common(mine, theirs) },
        (FixedType function, _) => new FixedType(function.Class),
        (ImportedType imported, var match) => Common(imported, match as ImportedType),
        _ => type,
    };

    private static ImportedType Common(ImportedType type, ImportedType? other)
    {
        IEnumerable<GftType> arguments =
            type.Arguments.Select((argument, i) => Common(argument, other?.Arguments[i] ?? GftType.Error));
        IEnumerable<string?> names =
            type.ElementNames.Zip(other?.ElementNames ?? [], (mine, theirs) => mine == theirs ? mine : null);
        return new ImportedType(type.Definition, [.. arguments]) { ElementNames = [.. names] };
    }

    private static ImportedType? RestOf(ImportedType type) =>
        type.Arguments.Count > OwnElements && IsTuple(type.Definition)
        && type.Arguments[OwnElements] is ImportedType rest && IsTuple(rest.Definition)
            ? rest
            : null;

    private static int CountOf(ImportedType tuple) =>
        RestOf(tuple) is { } rest ? OwnElements + CountOf(rest) : tuple.Arguments.Count;

    private static string Item(int position) => string.Create(CultureInfo.InvariantCulture, $"Item{position}");
}
