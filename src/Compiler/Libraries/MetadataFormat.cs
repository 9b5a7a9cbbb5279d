using System.Buffers.Binary;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Runtime.Linking;

namespace Gft.Compiler.Libraries;

/// <summary>Writes and reads <see cref="LibraryMetadata"/>, in the format that docs/libraries.md gives. Any bytes are safe to read.</summary>
public static class MetadataFormat
{
    public const int Version = 2;

    /// <summary>The most bytes that the content can have before compression.</summary>
    public const int LargestContent = 64 * 1024 * 1024;

    internal const int FirstVersion = 1;

    private const string StrictFlag = "strict";
    private const int MostItems = 65_536;
    private const int ChecksumStart = 8;
    private const int HeaderSize = ChecksumStart + SHA256.HashSizeInBytes;

    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    private static ReadOnlySpan<byte> Magic => "GFTL"u8;

    /// <summary>Null if the library is too large to be read back.</summary>
    public static byte[]? Write(LibraryMetadata metadata)
    {
        using MemoryStream content = new();
        using BinaryWriter writer = new(content);
        void WriteList(IReadOnlyList<string> texts)
        {
            writer.Write(texts.Count);
            foreach (byte[] text in texts.Select(Encoding.UTF8.GetBytes))
            {
                writer.Write(text.Length);
                writer.Write(text);
            }
        }

        List<IReadOnlyList<string>> lists =
        [
            [metadata.Compiler, metadata.Runtime, metadata.Rules.ToString(), metadata.Links],
            metadata.Libraries,
            metadata.Assemblies,
            [.. metadata.Files.Select(file => file.MappedPath)],
            [.. metadata.Files.Select(file => file.Text)],
        ];
        if (metadata.Format > FirstVersion)
        {
            lists.Add(metadata.IsStrict ? [StrictFlag] : []);
            lists.Add(metadata.Symbols);
        }

        lists.ForEach(WriteList);
        return content.Length > LargestContent || lists.Any(list => list.Count > MostItems) ? null : Seal(content.ToArray(), metadata.Format);
    }

    /// <exception cref="UnusableLibraryException">The bytes are damaged, or are for a later version of the format or of the runtime.</exception>
    public static LibraryMetadata Read(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> rest = Unseal(bytes);
        int format = VersionOf(bytes);
        (List<string> header, List<string> libraries, List<string> assemblies) = (ReadList(ref rest), ReadList(ref rest), ReadList(ref rest));
        (List<string> paths, List<string> texts) = (ReadList(ref rest), ReadList(ref rest));
        (List<string> flags, List<string> symbols) = format == FirstVersion ? ([], []) : (ReadList(ref rest), ReadList(ref rest));
        if (header is not [var compiler, var runtime, var rules, var links])
        {
            throw UnusableLibraryException.Damaged();
        }

        bool isHeaderSound = Enum.GetNames<Rules>().Contains(rules) && IsVersion(compiler) && IsVersion(runtime);
        bool areListsSound = paths.Count == texts.Count && flags is [] or [StrictFlag] && libraries.Concat(assemblies).All(IsAssemblyName);
        if (!isHeaderSound || !areListsSound || !rest.IsEmpty)
        {
            throw UnusableLibraryException.Damaged();
        }

        if (!LinkTable.StandsIn(LinkTable.ThisRuntime, runtime))
        {
            throw new UnusableLibraryException(
                $"gftc {compiler} compiled it for version {runtime} of Gft.Runtime, but this gftc has version {LinkTable.ThisRuntime}; use a newer gftc");
        }

        List<SourceText> files = [.. paths.Zip(texts, (path, text) => new SourceText(path, text))];
        return new LibraryMetadata(compiler, runtime, Enum.Parse<Rules>(rules), libraries, assemblies, files, links)
        {
            Format = format,
            IsStrict = flags.Contains(StrictFlag),
            Symbols = symbols,
            Checksum = Convert.ToHexStringLower(bytes[ChecksumStart..HeaderSize]),
        };
    }

    /// <summary>Compresses the content, and puts the header before it.</summary>
    public static byte[] Seal(ReadOnlySpan<byte> content) => Seal(content, Version);

    private static byte[] Seal(ReadOnlySpan<byte> content, int version)
    {
        using MemoryStream output = new();
        output.Write(new byte[HeaderSize]);
        using (DeflateStream deflate = new(output, CompressionLevel.Optimal, leaveOpen: true))
        {
            deflate.Write(content);
        }

        byte[] bytes = output.ToArray();
        Magic.CopyTo(bytes);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(Magic.Length), version);
        SHA256.HashData(bytes.AsSpan(HeaderSize), bytes.AsSpan(ChecksumStart));
        return bytes;
    }

    /// <summary>The content, once the header has been checked.</summary>
    /// <exception cref="UnusableLibraryException">The bytes are damaged, or are for a later version of the format.</exception>
    public static byte[] Unseal(ReadOnlySpan<byte> bytes)
    {
        int version = VersionOf(bytes);
        if (version > Version)
        {
            throw new UnusableLibraryException($"its GFT metadata has format version {version}, but this gftc reads only up to version {Version}; use a newer gftc");
        }

        if (version < FirstVersion || bytes.Length < HeaderSize || !SHA256.HashData(bytes[HeaderSize..]).AsSpan().SequenceEqual(bytes[ChecksumStart..HeaderSize]))
        {
            throw UnusableLibraryException.Damaged();
        }

        using DeflateStream inflate = new(new MemoryStream(bytes[HeaderSize..].ToArray()), CompressionMode.Decompress);
        using MemoryStream content = new();
        byte[] buffer = new byte[16 * 1024];
        try
        {
            while (inflate.Read(buffer) is > 0 and var count)
            {
                content.Write(content.Length + count <= LargestContent ? buffer.AsSpan(0, count) : throw UnusableLibraryException.Damaged());
            }
        }
        catch (InvalidDataException)
        {
            throw UnusableLibraryException.Damaged();
        }

        return content.ToArray();
    }

    private static int VersionOf(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= ChecksumStart && bytes.StartsWith(Magic) ? BinaryPrimitives.ReadInt32LittleEndian(bytes[Magic.Length..]) : 0;

    private static bool IsVersion(string text) => text.Length is > 0 and <= 32 && text.All(character => char.IsAsciiDigit(character) || character == '.');

    // The name is looked for as a file beside the library, so it must not lead anywhere else.
    private static bool IsAssemblyName(string name) => name.Length is > 0 and <= 255 && !name.Any(character => character is '/' or '\\' or ':' || char.IsControl(character));

    private static List<string> ReadList(ref ReadOnlySpan<byte> rest)
    {
        List<string> texts = [];
        for (int count = ReadSize(ref rest, MostItems); count > 0; count--)
        {
            int length = ReadSize(ref rest, LargestContent);
            texts.Add(System.Text.Unicode.Utf8.IsValid(rest[..length]) ? StrictUtf8.GetString(rest[..length]) : throw UnusableLibraryException.Damaged());
            rest = rest[length..];
        }

        return texts;
    }

    // No size can be more than the bytes that are left.
    private static int ReadSize(ref ReadOnlySpan<byte> rest, int most)
    {
        if (!BinaryPrimitives.TryReadInt32LittleEndian(rest, out int size) || size < 0 || size > Math.Min(most, rest.Length - sizeof(int)))
        {
            throw UnusableLibraryException.Damaged();
        }

        rest = rest[sizeof(int)..];
        return size;
    }
}
