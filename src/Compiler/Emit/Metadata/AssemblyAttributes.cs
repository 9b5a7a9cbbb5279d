using System.Diagnostics;
using System.Reflection;
using System.Runtime.Versioning;
using Mono.Cecil;
using static System.Diagnostics.DebuggableAttribute;
using CustomAttributeNamedArgument = Mono.Cecil.CustomAttributeNamedArgument;

namespace Gft.Compiler.Emit.Metadata;

/// <summary>Writes the attributes that hosts, debuggers and packaging tools read from an assembly.</summary>
internal static class AssemblyAttributes
{
    // What C# writes with and without /optimize. The first leaves the JIT as it is with no attribute.
    private const DebuggingModes Optimized = DebuggingModes.IgnoreSymbolStoreSequencePoints;
    private const DebuggingModes Unoptimized =
        Optimized | DebuggingModes.Default | DebuggingModes.DisableOptimizations | DebuggingModes.EnableEditAndContinue;

    public static void Write(Assembler assembler, EmitOptions options)
    {
        Mono.Collections.Generic.Collection<CustomAttribute> attributes = assembler.Module.Assembly.CustomAttributes;
        attributes.Add(Debuggable(assembler, options.Optimize ? Optimized : Unoptimized));
        attributes.Add(Framework(assembler, options.Framework.AssemblyVersion.ToString(2)));

        OutputOptions output = options.Output;
        void UnlessGiven(Type type, string text)
        {
            if (!output.Attributes.Any(given => given.Type == type))
            {
                attributes.Add(Of(assembler, type, text));
            }
        }

        UnlessGiven(typeof(AssemblyFileVersionAttribute), assembler.Module.Assembly.Name.Version.ToString());
        UnlessGiven(typeof(AssemblyInformationalVersionAttribute), assembler.Module.Assembly.Name.Version.ToString(3));
        foreach (AssemblyAnnotation given in output.Attributes)
        {
            attributes.Add(Of(assembler, given.Type, given.Arguments));
        }
    }

    /// <summary>An attribute of .NET whose arguments are all strings.</summary>
    public static CustomAttribute Of(Assembler assembler, Type type, params IReadOnlyList<string> arguments)
    {
        CustomAttribute attribute = new(assembler.Imports.Constructor(type, [.. arguments.Select(_ => typeof(string))]));
        foreach (string argument in arguments)
        {
            attribute.ConstructorArguments.Add(Text(assembler, argument));
        }

        return attribute;
    }

    // Given as bytes, since Cecil would open System.Runtime to learn the size of the enum.
    private static CustomAttribute Debuggable(Assembler assembler, DebuggingModes modes)
    {
        byte[] blob = [1, 0, (byte)modes, (byte)((int)modes >> 8), 0, 0, 0, 0];
        return new CustomAttribute(assembler.Imports.Constructor(typeof(DebuggableAttribute), typeof(DebuggingModes)), blob);
    }

    private static CustomAttribute Framework(Assembler assembler, string version)
    {
        CustomAttribute attribute = Of(assembler, typeof(TargetFrameworkAttribute), $".NETCoreApp,Version=v{version}");
        CustomAttributeArgument shown = Text(assembler, $".NET {version}");
        attribute.Properties.Add(new CustomAttributeNamedArgument(nameof(TargetFrameworkAttribute.FrameworkDisplayName), shown));
        return attribute;
    }

    private static CustomAttributeArgument Text(Assembler assembler, string text) => new(assembler.Module.TypeSystem.String, text);
}
