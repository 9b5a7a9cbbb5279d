using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Security.Cryptography;
using System.Text;
using Gft.Compiler;
using Gft.Tests.Cli;
using Gft.Tests.Harness;

namespace Gft.Tests.Emit;

/// <summary>Reads the PDB as a debugger does, with System.Reflection.Metadata.</summary>
public sealed class PdbTests
{
    // A comment lists the variables that a debugger shows on its line.
    private const string Scopes = """
        int n = args.Length;
        if (n > 0) {
            int a = n + 1;
            print(a);                            // n a
        } else {
            string a = "none" + n;
            print(a);                            // n a
        }
        print(n);                                // n
        for (int i = 0; i < n; i++) {
            double half = i / 2.0;
            print(half);                         // n i half
        }
        for (long i = 0; i < n; i++) {
            print(i);                            // n i
        }
        try {
            int inner = 6 / n;
            if (inner > 1) { return; }
            print(inner);                        // n inner
        } catch (System.FormatException e) {
            print(e.Message);                    // n e
        } catch (System.Exception e) {
            print(e.Message);                    // n e
        } finally {
            int last = n * 2;
            if (last > 2) {
                print(last);                     // n last
            }
        }
        print(n);                                // n
        """;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Each_line_sees_its_own_variables_in_the_slots_that_it_reads(bool optimize)
    {
        Compiler.Emit.EmittedAssembly emitted = Engines.Compile(Scopes, new CompilationOptions { Optimize = optimize }).Emit("app");
        using Mono.Cecil.ModuleDefinition module = Mono.Cecil.ModuleDefinition.ReadModule(new MemoryStream(emitted.Assembly));
        MetadataReader pdb = Open(emitted.Symbols);
        MethodDefinitionHandle main = pdb.GetLocalScope(pdb.LocalScopes.First()).Method;
        Mono.Cecil.Cil.MethodBody body = ((Mono.Cecil.MethodDefinition)module.LookupToken(MetadataTokens.GetToken(main))).Body;
        List<SequencePoint> points = [.. pdb.GetMethodDebugInformation(main).GetSequencePoints()];

        foreach ((int index, string line) in Scopes.Split('\n').Index().Where(line => line.Item.Contains("//", StringComparison.Ordinal)))
        {
            string[] expected = line.Split("// ")[1].Split(' ');
            int[] offsets = [.. points.Where(point => point.StartLine == index + 1).Select(point => point.Offset)];
            Assert.All(offsets, offset => Assert.Equal(expected, Visible(pdb, main, offset).Select(local => local.Name)));

            // Each copy of the line loads the last of them.
            int[] loads = [.. body.Instructions.Where(step => points.Last(point => point.Offset <= step.Offset).StartLine == index + 1)
                .Where(step => SlotLoadedBy(step) == Visible(pdb, main, step.Offset)[^1].Slot).Select(step => step.Offset)];
            Assert.Equal(body.Instructions.Count(step => IsPrint(step) && points.Last(point => point.Offset <= step.Offset).StartLine == index + 1), loads.Length);
            Assert.NotEmpty(loads);
        }
    }

    [Fact]
    public void In_every_sample_scopes_nest_and_show_no_name_or_slot_twice()
    {
        int scopes = 0;
        foreach (string path in Repository.Files("tests/Programs/emit", "*.gft"))
        {
            MarkedProgram program = MarkedProgram.Load(path);
            MetadataReader pdb = Open(Compilation.Create(program.Sources, program.Options).Emit("app").Symbols);
            foreach (IGrouping<MethodDefinitionHandle, LocalScope> method in pdb.LocalScopes.Select(pdb.GetLocalScope).GroupBy(scope => scope.Method))
            {
                Assert.Equal(method.OrderBy(scope => scope.StartOffset).ThenByDescending(scope => scope.Length).Select(Range), method.Select(Range));
                foreach (LocalScope scope in method)
                {
                    List<(string Name, int Slot)> visible = Visible(pdb, method.Key, scope.StartOffset);
                    Assert.True(scope.Length > 0, path);
                    Assert.DoesNotContain(method, other => other.StartOffset > scope.StartOffset && other.StartOffset < scope.EndOffset && other.EndOffset > scope.EndOffset);
                    Assert.Distinct(visible.Select(local => local.Name));
                    Assert.Distinct(visible.Select(local => local.Slot));
                    scopes++;
                }
            }
        }

        Assert.True(scopes > 100, $"only {scopes} scopes");
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void A_document_has_the_checksum_of_the_file_as_it_is_saved(string encoding)
    {
        using Workspace workspace = new();
        File.WriteAllText(workspace["a.gft"], "print(\"é\");\r\n", Encoding.GetEncoding(encoding));
        Assert.Equal((0, "", ""), workspace.Gftc("compile", "~/a.gft", "-o", "~/a.dll"));
        MetadataReader pdb = Open(File.ReadAllBytes(workspace["a.pdb"]));
        Document document = pdb.GetDocument(Assert.Single(pdb.Documents));

        Assert.Equal(new Guid("8829d00f-11b8-4213-878b-770e8597ac16"), pdb.GetGuid(document.HashAlgorithm));
        Assert.Equal(SHA256.HashData(File.ReadAllBytes(workspace["a.gft"])), pdb.GetBlobBytes(document.Hash));
        Assert.Equal(new Guid("7d1c3f0e-52a4-4b8e-9c67-0f6b1e9a4d35"), pdb.GetGuid(document.Language));
        Assert.Empty(pdb.CustomDebugInformation);
    }

    [Fact]
    public void Code_from_a_library_brings_its_source_under_a_name_of_its_own()
    {
        const string Library = "T twice<T>(T value) { print(value); return value; }";
        using Workspace workspace = new Workspace().With("a.gft", Library);
        Assert.Equal(0, workspace.Gftc("compile", "--library", "~/a.gft", "-o", "~/lib.dll").Status);
        Assert.Equal(0, workspace.With("a.gft", "twice(1);").Gftc("compile", "~/a.gft", "-r", "~/lib.dll", "-o", "~/a.dll").Status);
        MetadataReader pdb = Open(File.ReadAllBytes(workspace["a.pdb"]));
        CustomDebugInformation copy = pdb.GetCustomDebugInformation(Assert.Single(pdb.CustomDebugInformation));

        Assert.Equal(2, pdb.Documents.Count);
        Assert.Equal([0, 0, 0, 0, .. Encoding.UTF8.GetBytes(Library)], pdb.GetBlobBytes(copy.Value));
        Assert.Equal(SHA256.HashData(Encoding.UTF8.GetBytes(Library)), pdb.GetBlobBytes(pdb.GetDocument((DocumentHandle)copy.Parent).Hash));
    }

    [Fact]
    public void The_assembly_identifies_its_symbols_and_says_that_it_is_deterministic()
    {
        Compiler.Emit.EmittedAssembly emitted = Engines.Compile("print(1);").Emit("app");
        using PEReader image = new(new MemoryStream(emitted.Assembly));
        DebugDirectoryEntry[] entries = [.. image.ReadDebugDirectory()];
        DebugMetadataHeader header = Open(emitted.Symbols).DebugMetadataHeader!;
        byte[] withoutId = [.. emitted.Symbols];
        withoutId.AsSpan(header.IdStartOffset, header.Id.Length).Clear();

        Assert.Equal([DebugDirectoryEntryType.CodeView, DebugDirectoryEntryType.PdbChecksum, DebugDirectoryEntryType.Reproducible], entries.Select(entry => entry.Type));
        Assert.Equal(new BlobContentId(header.Id), new BlobContentId(image.ReadCodeViewDebugDirectoryData(entries[0]).Guid, entries[0].Stamp));
        Assert.Equal(SHA256.HashData(withoutId), image.ReadPdbChecksumDebugDirectoryData(entries[1]).Checksum.ToArray());
        Assert.Equal((0, 0, 0), (entries[2].DataSize, entries[2].DataPointer, entries[2].DataRelativeVirtualAddress));
    }

    [Fact]
    public void Symbols_can_be_embedded_with_their_sources_and_Source_Link()
    {
        const string Link = """{"documents":{"/_/*":"https://example.org/*"}}""";
        using Workspace workspace = new Workspace().With("a.gft", "print(1);").With("link.json", Link);
        Assert.Equal((0, "", ""), workspace.Gftc("compile", "~/a.gft", "-o", "~/a.dll", "--symbols", "embedded", "--embed", "~/./a.gft", "--source-link", "~/link.json"));
        using PEReader image = new(File.OpenRead(workspace["a.dll"]));
        DebugDirectoryEntry entry = image.ReadDebugDirectory().Single(each => each.Type == DebugDirectoryEntryType.EmbeddedPortablePdb);
        MetadataReader pdb = image.ReadEmbeddedPortablePdbDebugDirectoryData(entry).GetMetadataReader();
        byte[] About(EntityHandle parent) => pdb.GetBlobBytes(pdb.GetCustomDebugInformation(Assert.Single(pdb.GetCustomDebugInformation(parent))).Value);

        Assert.DoesNotContain("a.pdb", workspace.Files);
        Assert.Equal(Link, Encoding.UTF8.GetString(About(EntityHandle.ModuleDefinition)));
        Assert.Equal("print(1);".Length, BitConverter.ToInt32(About(pdb.Documents.Single())));
    }

    private static MetadataReader Open(byte[] symbols) => MetadataReaderProvider.FromPortablePdbImage([.. symbols]).GetMetadataReader();

    private static (int, int) Range(LocalScope scope) => (scope.StartOffset, scope.EndOffset);

    private static bool IsPrint(Mono.Cecil.Cil.Instruction step) => step.Operand is Mono.Cecil.MethodReference { Name: "Print" or "WriteLine" };

    private static int? SlotLoadedBy(Mono.Cecil.Cil.Instruction step) => step.OpCode.Name switch
    {
        ['l', 'd', 'l', 'o', 'c', '.', >= '0' and <= '3' and var digit] => digit - '0',
        ['l', 'd', 'l', 'o', 'c', ..] => ((Mono.Cecil.Cil.VariableDefinition)step.Operand).Index,
        _ => null,
    };

    private static List<(string Name, int Slot)> Visible(MetadataReader pdb, MethodDefinitionHandle method, int offset) =>
    [
        .. pdb.GetLocalScopes(method).Select(pdb.GetLocalScope)
            .Where(scope => scope.StartOffset <= offset && offset < scope.EndOffset)
            .SelectMany(scope => scope.GetLocalVariables().Select(pdb.GetLocalVariable))
            .Select(local => (pdb.GetString(local.Name), local.Index)),
    ];
}
