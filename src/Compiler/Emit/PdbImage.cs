using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit;

/// <summary>
/// A finished portable PDB, and the entries by which an assembly names it. Cecil writes the id of no language but those that it
/// knows, so documents are written with a stand-in, which is replaced here. The checksum and the PDB's id follow from the new bytes.
/// </summary>
internal sealed class PdbImage
{
    public const DocumentLanguage StandIn = DocumentLanguage.Cil;

    private const int GuidSize = 16;
    private const int IdSize = GuidSize + sizeof(int);

    private static readonly Guid StandInId = new("af046cd3-d0e1-11d2-977c-00a0c9b4d50c");
    private static readonly Guid LanguageId = new("7d1c3f0e-52a4-4b8e-9c67-0f6b1e9a4d35");

    private readonly byte[] _checksum;

    /// <param name="written">Cecil's entries for <paramref name="bytes"/>. The first has the PDB's id after a signature of four bytes.</param>
    public PdbImage(byte[] bytes, ImageDebugHeader written)
    {
        Bytes = bytes;
        if (bytes.AsSpan().IndexOf(StandInId.ToByteArray()) is >= 0 and var language)
        {
            LanguageId.ToByteArray().CopyTo(bytes, language);
        }

        Span<byte> id = bytes.AsSpan(bytes.AsSpan().LastIndexOf(written.Entries[0].Data.AsSpan(4, GuidSize)), IdSize);
        id.Clear();
        _checksum = SHA256.HashData(bytes);
        _checksum.AsSpan(0, IdSize).CopyTo(id);
    }

    public byte[] Bytes { get; }

    public ImageDebugHeaderEntry CodeViewEntry(string fileName)
    {
        ImageDebugDirectory directory = new()
        {
            Type = ImageDebugType.CodeView,
            MajorVersion = 0x0100,
            MinorVersion = 0x504D,
            TimeDateStamp = BitConverter.ToInt32(_checksum, GuidSize),
        };
        byte[] age = [1, 0, 0, 0];
        return Entry(directory, [.. "RSDS"u8, .. _checksum.AsSpan(0, GuidSize), .. age, .. Encoding.UTF8.GetBytes(fileName), 0]);
    }

    public ImageDebugHeaderEntry ChecksumEntry() =>
        Entry(new ImageDebugDirectory { Type = ImageDebugType.PdbChecksum, MajorVersion = 1 }, [.. "SHA256\0"u8, .. _checksum]);

    public ImageDebugHeaderEntry EmbeddedEntry()
    {
        using MemoryStream data = new();
        data.Write([.. "MPDB"u8, .. BitConverter.GetBytes(Bytes.Length)]);
        using (DeflateStream deflate = new(data, CompressionLevel.Optimal, leaveOpen: true))
        {
            deflate.Write(Bytes);
        }

        return Entry(new ImageDebugDirectory { Type = ImageDebugType.EmbeddedPortablePdb, MajorVersion = 0x0100, MinorVersion = 0x0100 }, data.ToArray());
    }

    private static ImageDebugHeaderEntry Entry(ImageDebugDirectory directory, byte[] data) => new(directory with { SizeOfData = data.Length }, data);
}
