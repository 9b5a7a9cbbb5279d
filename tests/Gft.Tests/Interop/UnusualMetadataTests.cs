using System.Runtime.CompilerServices;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Tests.Cli;
using Gft.Tests.Harness;
using Mono.Cecil;

namespace Gft.Tests.Interop;

/// <summary>Metadata that the sample library cannot have, because C# will not write it there.</summary>
public sealed class UnusualMetadataTests
{
    [Fact]
    public void An_interface_whose_parent_is_not_referenced_cannot_be_implemented()
    {
        Diagnostic error = Compile("fixed class C : Odd.IOdd { }", (module, type) =>
        {
            AssemblyNameReference elsewhere = new("Elsewhere", new Version(1, 0));
            module.AssemblyReferences.Add(elsewhere);
            type.Interfaces.Add(new InterfaceImplementation(new TypeReference("Far", "IFar", module, elsewhere)));
        });

        Assert.Equal(Code.UnsupportedDotNet, error.Code);
        Assert.Contains("`IFar` is in the assembly `Elsewhere`, which is not referenced", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Strict_code_cannot_use_what_needs_an_unknown_compiler_feature()
    {
        Diagnostic error = Compile("void use(Odd.IOdd odd) { }", (module, type) =>
        {
            MethodReference constructor = module.ImportReference(typeof(CompilerFeatureRequiredAttribute).GetConstructors()[0]);
            CustomAttributeArgument feature = new(module.TypeSystem.String, "Telepathy");
            type.CustomAttributes.Add(new CustomAttribute(constructor) { ConstructorArguments = { feature } });
        });

        Assert.Equal(Code.UnsupportedDotNet, error.Code);
        Assert.Equal("`IOdd` needs the compiler feature `Telepathy`, which GFT does not have", error.Message);
    }

    private static Diagnostic Compile(string source, Action<ModuleDefinition, TypeDefinition> complete)
    {
        using Workspace workspace = new();
        using ModuleDefinition module = ModuleDefinition.CreateModule("Odd", ModuleKind.Dll);
        TypeDefinition type = new("Odd", "IOdd", TypeAttributes.Public | TypeAttributes.Interface | TypeAttributes.Abstract);
        module.Types.Add(type);
        complete(module, type);
        module.Write(workspace["Odd.dll"]);

        CompilationOptions options = new() { Strict = true, References = [workspace["Odd.dll"]] };
        return Assert.Single(Engines.Compile(source, options).Diagnostics);
    }
}
