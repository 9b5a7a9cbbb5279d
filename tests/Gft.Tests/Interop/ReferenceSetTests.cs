using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Gft.Tests.Harness;
using Mono.Cecil;

namespace Gft.Tests.Interop;

public sealed class ReferenceSetTests
{
    /// <summary>After moving to another release of .NET, replace Framework.txt with the file that this test leaves beside it.</summary>
    [Fact]
    public void Index_lists_the_reference_assemblies()
    {
        string path = Repository.PathOf("src/Compiler/Interop/Framework.txt");
        string listing = FrameworkListing.Of(FrameworkLocator.OfProcess.Find(TargetFramework.Default)!);
        if (listing != File.ReadAllText(path))
        {
            File.WriteAllText(Path.ChangeExtension(path, ".received.txt"), listing);
        }

        Assert.Equal(File.ReadAllText(path), listing);
    }

    [Theory]
    [InlineData("using System; print(1 + 2);", "")]
    [InlineData("using System; using System.IO; using System.Linq; print(Math.Sqrt(2));", "System.Runtime")]
    [InlineData("using System; Console.WriteLine(\"a\".Trim());", "System.Console System.Runtime")]
    public void Only_the_assemblies_in_use_are_read(string source, string assemblies)
    {
        Compilation compilation = Engines.Compile(source);
        compilation.Emit("program");
        Assert.Equal(assemblies, string.Join(' ', compilation.References.Loader.OpenedFrameworkAssemblies.Order(StringComparer.Ordinal)));
    }

    [Fact]
    public void Output_names_only_public_assemblies()
    {
        Compilation compilation = Engines.Compile("using System.Collections.Generic; print(new List<System.Uri>().Count);");
        using ModuleDefinition module = ModuleDefinition.ReadModule(new MemoryStream(compilation.Emit("program").Assembly));
        Assert.Equal(["Gft.Runtime", "System.Collections", "System.Runtime"], module.AssemblyReferences.Select(name => name.Name).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Without_an_SDK_types_keep_their_public_assemblies()
    {
        ReferenceSet references = new([], new DiagnosticBag(), TargetFramework.Running with { Directory = FrameworkLocator.OfProcess.RuntimeDirectory });
        ImportedType list = references.Required("System.Collections.Generic", "List", GftType.String);
        Assert.Equal("System.Collections", list.Definition.AssemblyName);
        Assert.True(references.Required("System.Collections.Generic", "IEnumerable", GftType.Dyn).Accepts(list));
        Assert.Equal(GftType.String.OrNull(), Assert.Single(references.SystemType("Console").Methods("ReadLine")).Result);
        Assert.Equal("System.Runtime", Assert.IsType<ImportedType>(references.Exception).Definition.AssemblyName);
    }

    [Fact]
    public void Only_the_exception_of_the_runtime_is_visible()
    {
        ReferenceSet references = new([typeof(Gft.Runtime.Dyn).Assembly.Location], new DiagnosticBag());
        Assert.True(references.Exception.Accepts(references.FindType("Gft.Runtime", "TypestateException", [])!));
        Assert.Null(references.FindType("Gft.Runtime.DotNet", "Callbacks", []));
    }
}
