namespace Gft.Compiler.Emit;

/// <summary>The attributes that an assembly can be given. The MSBuild SDK compiles this file too, to name those that it must leave out.</summary>
internal static class AssemblyAnnotationNames
{
    private const string Suffix = "Attribute";

    // All are in System.Runtime, and none opens the assembly's insides or changes how it loads.
    private static readonly string[] Known =
    [
        "System.Reflection.AssemblyCompany",
        "System.Reflection.AssemblyConfiguration",
        "System.Reflection.AssemblyCopyright",
        "System.Reflection.AssemblyDescription",
        "System.Reflection.AssemblyFileVersion",
        "System.Reflection.AssemblyInformationalVersion",
        "System.Reflection.AssemblyMetadata",
        "System.Reflection.AssemblyProduct",
        "System.Reflection.AssemblyTitle",
        "System.Reflection.AssemblyTrademark",
        "System.Resources.NeutralResourcesLanguage",
        "System.Runtime.Versioning.TargetPlatform",
        "System.Runtime.Versioning.SupportedOSPlatform",
        "System.Runtime.Versioning.UnsupportedOSPlatform",
        "System.Runtime.Versioning.RequiresPreviewFeatures",
        "System.Runtime.CompilerServices.DisableRuntimeMarshalling",
        "System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage",
    ];

    /// <summary>The full name of the attribute's class; null if it is not one of these.</summary>
    /// <param name="name">With or without its namespace and the word <c>Attribute</c>.</param>
    public static string? Find(string name)
    {
        string ending = "." + (name.EndsWith(Suffix, StringComparison.Ordinal) ? name : name + Suffix);
        return Known.Select(known => known + Suffix).FirstOrDefault(whole => $".{whole}".EndsWith(ending, StringComparison.Ordinal));
    }
}
