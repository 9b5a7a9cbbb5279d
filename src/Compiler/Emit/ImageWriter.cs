using System.Buffers.Binary;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit;

/// <summary>Writes a module and its portable PDB, marked as a deterministic build in the way that PE/COFF's addendum for .NET asks.</summary>
internal sealed class ImageWriter(bool embedsSymbols) : ISymbolWriterProvider
{
    private const int PeHeaderPointer = 0x3C;
    private const int StampInPeHeader = 8;

    private byte[] _pdb = [];
    private byte[] _firstDebugData = [];

    public (byte[] Assembly, byte[] Symbols) Write(ModuleDefinition module)
    {
        using MemoryStream assembly = new();
        using MemoryStream symbols = new();
        module.Write(assembly, new WriterParameters { DeterministicMvid = true, Timestamp = 0, SymbolStream = symbols, SymbolWriterProvider = this });
        byte[] image = assembly.ToArray();

        // Symbol servers file an assembly under its time stamp, so that comes from the content. The top bit says it is no time.
        uint stamp = BinaryPrimitives.ReadUInt32LittleEndian(module.Mvid.ToByteArray()) | 0x8000_0000;
        int peHeader = BinaryPrimitives.ReadInt32LittleEndian(image.AsSpan(PeHeaderPointer));
        BinaryPrimitives.WriteUInt32LittleEndian(image.AsSpan(peHeader + StampInPeHeader), stamp);

        // The last entry must be zero but for its type, and Cecil gives it a pointer. That field comes just before the entries' data.
        image.AsSpan(image.AsSpan().LastIndexOf(_firstDebugData) - sizeof(int), sizeof(int)).Clear();
        return (image, _pdb);
    }

    ISymbolWriter ISymbolWriterProvider.GetSymbolWriter(ModuleDefinition module, string fileName) =>
        throw new NotSupportedException("Symbols are written to memory.");

    ISymbolWriter ISymbolWriterProvider.GetSymbolWriter(ModuleDefinition module, Stream symbolStream) => new SymbolWriter(
        new PortablePdbWriterProvider().GetSymbolWriter(module, symbolStream),
        header => Complete(new PdbImage(((MemoryStream)symbolStream).ToArray(), header), $"{module.Assembly.Name.Name}.pdb"));

    private ImageDebugHeader Complete(PdbImage pdb, string fileName)
    {
        List<ImageDebugHeaderEntry> entries = [pdb.CodeViewEntry(fileName), pdb.ChecksumEntry()];
        if (embedsSymbols)
        {
            entries.Add(pdb.EmbeddedEntry());
        }

        entries.Add(new ImageDebugHeaderEntry(new ImageDebugDirectory { Type = ImageDebugType.Deterministic }, []));
        (_pdb, _firstDebugData) = (pdb.Bytes, entries[0].Data);
        return new ImageDebugHeader([.. entries]);
    }

    // Cecil asks for the debug directory once it has written the PDB.
    private sealed class SymbolWriter(ISymbolWriter pdb, Func<ImageDebugHeader, ImageDebugHeader> complete) : ISymbolWriter
    {
        public ImageDebugHeader GetDebugHeader() => complete(pdb.GetDebugHeader());

        public ISymbolReaderProvider GetReaderProvider() => pdb.GetReaderProvider();

        public void Write(MethodDebugInformation info) => pdb.Write(info);

        public void Write(ICustomDebugInformationProvider provider) => pdb.Write(provider);

        public void Write() => pdb.Write();

        public void Dispose() => pdb.Dispose();
    }
}
