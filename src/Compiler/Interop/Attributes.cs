using Mono.Cecil;

namespace Gft.Compiler.Interop;

/// <summary>Attributes are matched by their short name, because compilers embed their own copies of them.</summary>
internal static class Attributes
{
    public static bool Has(this ICustomAttributeProvider provider, string name) => provider.Find(name) is not null;

    public static object? ArgumentOf(this ICustomAttributeProvider provider, string name) =>
        provider.Find(name) is { ConstructorArguments: [var first, ..] } ? first.Value : null;

    public static CustomAttribute? Find(this ICustomAttributeProvider provider, string name)
    {
        if (provider.HasCustomAttributes)
        {
            foreach (CustomAttribute attribute in provider.CustomAttributes)
            {
                if (attribute.AttributeType.Name == name)
                {
                    return attribute;
                }
            }
        }

        return null;
    }

    /// <summary>The value of a constant or default. Metadata has no <c>decimal</c> constants, so C# writes those as an attribute.</summary>
    public static object? ConstantOf<T>(T provider)
        where T : ICustomAttributeProvider, IConstantProvider
    {
        if (provider.Find("DecimalConstantAttribute") is not { } attribute)
        {
            return provider.HasConstant ? provider.Constant : null;
        }

        int[] parts = [.. attribute.ConstructorArguments.Select(part => part.Value switch { byte small => small, uint large => (int)large, var other => (int)other })];
        return new decimal(parts[4], parts[3], parts[2], parts[1] != 0, (byte)parts[0]);
    }
}
