using System.Globalization;
using System.Text;

namespace Gft.Runtime.Library;

/// <summary>Finds an encoding by its name, or by the byte-order mark at the start of a text.</summary>
internal static class TextEncodings
{
    public const int LongestMark = 4;

    // The mark of UTF-32 starts with that of UTF-16, so it is tried first.
    private static readonly Encoding[] Marked =
    [
        Encoding.UTF32,
        new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    /// <param name="name">Such as <c>windows-1252</c>, or the number of a code page.</param>
    /// <exception cref="ArgumentException">There is no such encoding.</exception>
    public static Encoding Named(string name)
    {
        try
        {
            if (int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int page) && page > 0)
            {
                return OfCodePage(page);
            }

            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new ArgumentException($"There is no encoding named '{name}'.", error);
        }
    }

    // Asking the provider, instead of registering it, leaves the program's own Encoding.GetEncoding as it is.
    public static Encoding OfCodePage(int page) => CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);

    public static Encoding? MarkedIn(ReadOnlySpan<byte> start)
    {
        foreach (Encoding encoding in Marked)
        {
            if (start.StartsWith(encoding.Preamble))
            {
                return encoding;
            }
        }

        return null;
    }

    /// <summary>Whether more bytes are needed to tell which mark there is.</summary>
    public static bool MayBecomeMark(ReadOnlySpan<byte> start)
    {
        foreach (Encoding encoding in Marked)
        {
            if (encoding.Preamble.Length > start.Length && encoding.Preamble.StartsWith(start))
            {
                return true;
            }
        }

        return false;
    }

    public static bool IsWide(Encoding encoding) => encoding is UnicodeEncoding or UTF32Encoding;
}
