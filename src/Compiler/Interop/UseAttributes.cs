using Gft.Compiler.Types;
using Mono.Cecil;

namespace Gft.Compiler.Interop;

/// <summary>What a library says against using something, as words that can follow its name.</summary>
internal sealed record Objection(string Text, bool IsError);

/// <summary>Reads the attributes by which C# refuses a use, warns of it or leaves it out.</summary>
internal static class UseAttributes
{
    // Compilers write these only to keep older ones away from a feature.
    private static readonly string[] FeatureMarkers =
    [
        "Types with embedded references are not supported in this version of your compiler.",
        "Constructors of types with required members are not supported in this version of your compiler.",
    ];

    private static readonly string[] KnownFeatures = ["RefStructs", "RequiredMembers"];

    public static Objection? ObjectionTo(ClrDefinition type) =>
        ObjectionOn(type.Metadata) ?? ObjectionOfLibrary(type);

    public static Objection? ObjectionTo(ClrMember member)
    {
        // What the runtime keeps from C# is there for translated code to call.
        if (member.Owner.Definition.AssemblyName == AssemblyLoader.RuntimeName)
        {
            return null;
        }

        IMemberDefinition declared = FirstDeclarationOf(member);
        Objection? own = ObjectionOn(declared);
        if (own is { IsError: true } || !member.IsAccessor)
        {
            return own;
        }

        PropertyDefinition? property = declared.DeclaringType.Properties
            .FirstOrDefault(each => each.GetMethod == declared || each.SetMethod == declared);
        return (property is null ? null : ObjectionOn(property)) ?? own;
    }

    /// <summary>The symbols of which one must be defined for a call to be made; empty for an ordinary member.</summary>
    public static IReadOnlyList<string> ConditionsOf(ClrMember member) =>
    [
        .. FirstDeclarationOf(member).CustomAttributes
            .Where(attribute => attribute.AttributeType.FullName == "System.Diagnostics.ConditionalAttribute")
            .Select(attribute => attribute.ConstructorArguments.FirstOrDefault().Value)
            .OfType<string>(),
    ];

    /// <summary>Whether the member says that it never returns. A call that may be left out says nothing.</summary>
    public static bool NeverReturns(ClrMember member) => member.Metadata.Has("DoesNotReturnAttribute") && ConditionsOf(member).Count == 0;

    /// <summary>The <c>required</c> members that a constructor leaves to its caller.</summary>
    /// <param name="constructor">Null for the zero value of a struct.</param>
    public static IReadOnlyList<string> LeftUnset(ImportedType type, ClrMember? constructor)
    {
        const string Required = "RequiredMemberAttribute";
        if (constructor?.Metadata.Has("SetsRequiredMembersAttribute") == true)
        {
            return [];
        }

        return
        [
            .. type.Ancestors.Select(owner => owner.Definition.Metadata)
                .Where(owner => owner.Has(Required))
                .SelectMany(owner => owner.Properties.Concat<IMemberDefinition>(owner.Fields))
                .Where(member => member.Has(Required))
                .Select(member => member.Name)
                .Distinct(),
        ];
    }

    /// <summary>The type arguments that a <c>new()</c> constraint lets .NET code make for itself.</summary>
    public static IEnumerable<ImportedType> MadeBy(IGenericParameterProvider generic, IReadOnlyList<GftType> arguments) =>
        arguments.Zip(generic.GenericParameters)
            .Where(pair => pair.Second is { HasDefaultConstructorConstraint: true, HasNotNullableValueTypeConstraint: false })
            .Select(pair => pair.First.NonNull)
            .OfType<ImportedType>();

    private static Objection? ObjectionOn(ICustomAttributeProvider site)
    {
        if (!site.HasCustomAttributes)
        {
            return null;
        }

        if (site.ArgumentOf("CompilerFeatureRequiredAttribute") is string feature && !KnownFeatures.Contains(feature))
        {
            return new Objection($"needs the compiler feature `{feature}`, which GFT does not have", IsError: true);
        }

        return Obsolete(site) ?? Experimental(site);
    }

    private static Objection? Obsolete(ICustomAttributeProvider site)
    {
        if (site.Find("ObsoleteAttribute")?.ConstructorArguments is not { } arguments)
        {
            return null;
        }

        // As in C#, it takes a reason to make a use an error.
        if (arguments.FirstOrDefault().Value is not string reason)
        {
            return new Objection("is obsolete", IsError: false);
        }

        bool isError = arguments is [_, { Value: true }];
        return FeatureMarkers.Contains(reason) ? null : new Objection($"is obsolete: {reason}", isError);
    }

    // C# makes this an error that each project can turn off. GFT has no way to turn one off, so it only warns.
    private static Objection? Experimental(ICustomAttributeProvider site) =>
        site.ArgumentOf("ExperimentalAttribute") is string id
            ? new Objection($"is experimental, so it may change or be removed ({id})", IsError: false)
            : null;

    private static Objection? ObjectionOfLibrary(ClrDefinition type)
    {
        ModuleDefinition module = type.Metadata.Module;
        return type.LibraryPath is null ? null : Experimental(module) ?? Experimental(module.Assembly);
    }

    // C# takes these attributes from the member that an override overrides.
    private static IMemberDefinition FirstDeclarationOf(ClrMember member)
    {
        if (member.Metadata is not MethodDefinition { IsVirtual: true, IsNewSlot: false, IsStatic: false })
        {
            return member.Metadata;
        }

        IEnumerable<ClrMember> inherited =
            from owner in member.Owner.Ancestors.Skip(1)
            from method in owner.Definition.Metadata.Methods
            where method is { IsVirtual: true, IsNewSlot: true } && method.Name == member.Name
            select new ClrMember(owner, method, member.TypeArguments);
        return (inherited.FirstOrDefault(other => HaveSameParameters(member, other)) ?? member).Metadata;
    }

    private static bool HaveSameParameters(ClrMember one, ClrMember other) =>
        one.Parameters.Count == other.Parameters.Count
        && one.Parameters.Zip(other.Parameters).All(pair => ClrSubtyping.AreSame(pair.First.Type, pair.Second.Type));
}
