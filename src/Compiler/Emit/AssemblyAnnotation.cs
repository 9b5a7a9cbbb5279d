using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Resources;
using System.Runtime.CompilerServices;
using System.Runtime.Versioning;

namespace Gft.Compiler.Emit;

/// <summary>One of .NET's attributes that describe an assembly, such as its company or its copyright.</summary>
public sealed class AssemblyAnnotation
{
    private const string Suffix = "Attribute";

    private AssemblyAnnotation(Type type, IReadOnlyList<string> arguments) => (Type, Arguments) = (type, arguments);

    public Type Type { get; }

    public IReadOnlyList<string> Arguments { get; }

    public bool MayRepeat => Type.GetCustomAttribute<AttributeUsageAttribute>()?.AllowMultiple == true;

    // All are in System.Runtime, and none opens the assembly's insides or changes how it loads.
    private static Type[] Known =>
    [
        typeof(AssemblyCompanyAttribute), typeof(AssemblyConfigurationAttribute), typeof(AssemblyCopyrightAttribute),
        typeof(AssemblyDescriptionAttribute), typeof(AssemblyFileVersionAttribute), typeof(AssemblyInformationalVersionAttribute),
        typeof(AssemblyMetadataAttribute), typeof(AssemblyProductAttribute), typeof(AssemblyTitleAttribute),
        typeof(AssemblyTrademarkAttribute), typeof(NeutralResourcesLanguageAttribute), typeof(TargetPlatformAttribute),
        typeof(SupportedOSPlatformAttribute), typeof(UnsupportedOSPlatformAttribute), typeof(RequiresPreviewFeaturesAttribute),
        typeof(ExcludeFromCodeCoverageAttribute), typeof(DisableRuntimeMarshallingAttribute),
    ];

    /// <summary>Null unless it is one of those attributes, and takes that many strings.</summary>
    /// <param name="name">With or without its namespace and the word <c>Attribute</c>.</param>
    public static AssemblyAnnotation? Create(string name, params IReadOnlyList<string> arguments)
    {
        string whole = name.EndsWith(Suffix, StringComparison.Ordinal) ? name : name + Suffix;
        Type? type = Array.Find(Known, each => each.Name == whole || each.FullName == whole);
        bool fits = type?.GetConstructor([.. arguments.Select(_ => typeof(string))]) is not null;
        return type is not null && fits ? new AssemblyAnnotation(type, arguments) : null;
    }
}
