using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Gft.Compiler.Text;

/// <summary>Why a file is not text, and the offset of the first place that shows it.</summary>
public sealed record EncodingFault(int Offset, string Cause);

/// <summary>Decodes UTF-8 and UTF-16, with or without a byte order mark. Line endings are kept as they are.</summary>
public static class SourceDecoder
{
    private const int SampleSize = 512;

    /// <summary>With a <paramref name="fault"/>, the text is only good for showing where that is.</summary>
    public static SourceText Decode(string path, ReadOnlySpan<byte> bytes, out EncodingFault? fault)
    {
        string text = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [0, 0, 0xFE, 0xFF, ..] => Refuse("this file is UTF-32", out fault),
            [0xEF, 0xBB, 0xBF, .. var rest] => FromUtf8(rest, out fault),
            [0xFF, 0xFE, .. var rest] => FromUtf16(rest, bigEndian: false, out fault),
            [0xFE, 0xFF, .. var rest] => FromUtf16(rest, bigEndian: true, out fault),
            _ when LooksLikeUtf16(bytes, highByte: 1) => FromUtf16(bytes, bigEndian: false, out fault),
            _ when LooksLikeUtf16(bytes, highByte: 0) => FromUtf16(bytes, bigEndian: true, out fault),
            _ => FromUtf8(bytes, out fault),
        };
        if (text.IndexOf('\0', StringComparison.Ordinal) is >= 0 and var zero)
        {
            fault = new EncodingFault(Math.Min(zero, fault?.Offset ?? zero), "this is a binary file, not text: it holds a zero byte");
        }

        return new SourceText(path, text) { SavedBytes = bytes.ToArray() };
    }

    private static string Refuse(string cause, out EncodingFault? fault)
    {
        fault = new EncodingFault(0, cause);
        return "";
    }

    /// <summary>Source code has plenty of ASCII, which in UTF-16 leaves every other byte zero.</summary>
    private static bool LooksLikeUtf16(ReadOnlySpan<byte> bytes, int highByte)
    {
        int units = Math.Min(bytes.Length, SampleSize) / 2;
        int ascii = 0;
        for (int i = 0; i < units; i++)
        {
            (byte high, byte low) = (bytes[(2 * i) + highByte], bytes[(2 * i) + 1 - highByte]);
            if (high == 0 && low < '\t')
            {
                return false;
            }

            ascii += high == 0 && low <= '~' ? 1 : 0;
        }

        return 3 * ascii > units;
    }

    private static string FromUtf8(ReadOnlySpan<byte> bytes, out EncodingFault? fault)
    {
        fault = null;
        if (!Utf8.IsValid(bytes))
        {
            Utf8.ToUtf16(bytes, new char[bytes.Length], out int read, out int written, replaceInvalidSequences: false);
            fault = new EncodingFault(written, $"byte 0x{bytes[read]:X2} is not UTF-8; the file may be in a legacy code page such as Windows-1252");
        }

        return Encoding.UTF8.GetString(bytes);
    }

    private static string FromUtf16(ReadOnlySpan<byte> bytes, bool bigEndian, out EncodingFault? fault)
    {
        char[] units = new char[bytes.Length / 2];
        for (int i = 0; i < units.Length; i++)
        {
            (byte first, byte second) = (bytes[2 * i], bytes[(2 * i) + 1]);
            units[i] = (char)(bigEndian ? (first << 8) | second : (second << 8) | first);
        }

        int valid = 0;
        while (Rune.DecodeFromUtf16(units.AsSpan(valid), out _, out int length) == OperationStatus.Done)
        {
            valid += length;
        }

        fault = 2 * valid == bytes.Length ? null : new EncodingFault(valid, "this UTF-16 file holds half of a character");
        return new string(units);
    }
}
