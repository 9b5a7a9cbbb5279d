namespace System.Runtime.CompilerServices;

/// <summary>
/// Marks what compiled GFT code must reach, but what would let C# break a protocol. ReserveMembers.targets renames this class to
/// <c>CompilerFeatureRequiredAttribute</c>, which C# does not let source apply, and C# then refuses every use of what is marked.
/// </summary>
[AttributeUsage(AttributeTargets.All, Inherited = false)]
internal sealed class ReservedForCompiledCodeAttribute(string featureName = "GFT code generation") : Attribute
{
    public string FeatureName => featureName;
}
