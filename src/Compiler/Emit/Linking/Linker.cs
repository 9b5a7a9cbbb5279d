using System.Text;
using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Emit.Facade;
using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Gftil;
using Gft.Compiler.Libraries;
using Gft.Compiler.Optimization;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime.Linking;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Linking;

/// <summary>
/// Finishes an assembly that is a library or uses one. Up to here the classes and methods of its libraries have stood in the module
/// as definitions without code; now they become references, and its own exports get their public names.
/// </summary>
internal sealed class Linker(Assembler assembler, Linkage linkage)
{
    private readonly string _name = assembler.Module.Assembly.Name.Name;

    /// <summary>A method that checks the libraries, and only then has the JIT look at <paramref name="main"/>.</summary>
    public static MethodDefinition CheckingFirst(Assembler assembler, MethodDefinition main)
    {
        main.NoInlining = true;
        return assembler.Helpers.Define("<Start>", Shape.OfValue(GftType.Void), [("args", Shape.OfValue(new Types.ArrayType(GftType.String)))], il =>
        {
            CheckLinks(il);
            il.LoadArgument(0);
            il.Emit(OpCodes.Call, main);
            il.Emit(OpCodes.Ret);
        });
    }

    /// <summary>For a library, gives the text of its XML documentation.</summary>
    /// <param name="metadata">For a library, all of its metadata but the link table.</param>
    public string? Link(LibraryMetadata? metadata)
    {
        ExportTable? own = linkage.Own is { } exports ? new ExportTable(exports, _name) : null;
        List<ExportTable> imported = [.. linkage.Imported.Select(each => new ExportTable(each, each.Library ?? ""))];
        List<ExportTable> all = own is null ? imported : [.. imported, own];
        ForeignMembers.Add(assembler);
        all.ForEach(table => Exporter.Name(assembler, table));

        References references = new(assembler, imported);
        string? documentation = null;
        if (own is not null)
        {
            Exporter.Publish(assembler, own, references);
            documentation = new CSharpFacade(assembler, own).Write();
            AddModuleInitializer();
        }

        InterfaceFacade.Attach(assembler, all, references);
        SharedFunctions functions = new(assembler, references);
        references.Rewrite();
        functions.Complete();

        LinkEntry[] requires =
        [
            .. imported.SelectMany(table => table.Requirements(references.Used.Contains)),
            .. imported.SelectMany(OutcomesOf),
        ];
        LinkEntry[] provides = own is null ? [] : [.. own.Units.SelectMany(unit => unit.Provided), .. OutcomesOf(own)];
        string links = new LinkTable(LinkTable.ThisRuntime, provides, requires).ToString();
        AddResource(LinkTable.ResourceName, Encoding.UTF8.GetBytes(links));
        if (metadata is not null)
        {
            AddResource(
                LibraryMetadata.ResourceName,
                MetadataFormat.Write(metadata with { Links = links })
                    ?? throw new EmitLimitException(Span.BuiltIn, $"a library can have at most {MetadataFormat.LargestContent >> 20} MB of source, in 65,536 files"));
        }

        return documentation;
    }

    private static IEnumerable<LinkEntry> OutcomesOf(ExportTable table) => new OutcomeEntries(table.Exports, table.Name).All();

    // The class that names the assembly is empty, so loading it needs no library.
    private static void CheckLinks(MethodWriter il)
    {
        il.Emit(OpCodes.Ldtoken, il.Assembler.Types.Define("", "<Assembly>", TypeAttributes.Abstract | TypeAttributes.Sealed, il.Assembler.Module.TypeSystem.Object));
        il.Call(typeof(LinkCheck), nameof(LinkCheck.CheckAssemblyOf));
    }

    // A library that C# loads has no entry point to make the check in.
    private void AddModuleInitializer()
    {
        MethodAttributes attributes = MethodAttributes.Private | MethodAttributes.Static | MethodAttributes.SpecialName | MethodAttributes.RTSpecialName;
        MethodWriter.Add(assembler, assembler.Module.Types[0], new MethodDefinition(".cctor", attributes, assembler.Module.TypeSystem.Void), il =>
        {
            CheckLinks(il);
            il.Emit(OpCodes.Ret);
        });
    }

    private void AddResource(string name, byte[] content) => assembler.Module.Resources.Add(new EmbeddedResource(name, ManifestResourceAttributes.Public, content));
}
