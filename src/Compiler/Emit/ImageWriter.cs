using System.Buffers.Binary;
using System.IO.Compression;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit;

/// <summary>Writes a module and its portable PDB, marked as a deterministic build in the way that PE/COFF's addendum for .NET asks.</summary>
internal sealed class ImageWriter(bool embedsSymbols) : ISymbolWriterProvider
{
    private const int PeHeaderPointer = 0x3C;
    private const int StampInPeHeader = 8;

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
        return (image, symbols.ToArray());
    }

    ISymbolWriter ISymbolWriterProvider.GetSymbolWriter(ModuleDefinition module, string fileName) =>
        throw new NotSupportedException("Symbols are written to memory.");

    ISymbolWriter ISymbolWriterProvider.GetSymbolWriter(ModuleDefinition module, Stream symbolStream) =>
        new SymbolWriter(new PortablePdbWriterProvider().GetSymbolWriter(module, symbolStream), header => Complete(header, symbolStream));

    private static ImageDebugHeaderEntry Embedded(Stream symbols)
    {
        using MemoryStream data = new();
        using BinaryWriter header = new(data);
        header.Write("MPDB"u8);
        header.Write((int)symbols.Length);
        using (DeflateStream deflate = new(data, CompressionLevel.Optimal, leaveOpen: true))
        {
            symbols.Position = 0;
            symbols.CopyTo(deflate);
        }

        ImageDebugDirectory directory = new()
        {
            Type = ImageDebugType.EmbeddedPortablePdb,
            MajorVersion = 0x0100,
            MinorVersion = 0x0100,
            SizeOfData = (int)data.Length,
        };
        return new ImageDebugHeaderEntry(directory, data.ToArray());
    }

    // Cecil has made the entries that name the PDB and give its checksum.
    private ImageDebugHeader Complete(ImageDebugHeader header, Stream symbols)
    {
        _firstDebugData = header.Entries[0].Data;
        List<ImageDebugHeaderEntry> entries = [.. header.Entries];
        if (embedsSymbols)
        {
            entries.Add(Embedded(symbols));
        }

        entries.Add(new ImageDebugHeaderEntry(new ImageDebugDirectory { Type = ImageDebugType.Deterministic }, []));
        return new ImageDebugHeader([.. entries]);
    }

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
