using System.Text;

namespace Gft.Runtime.Library;

/// <summary>
/// What <c>Gft.IO</c> cannot do in GFT. A file that cannot be opened gives an <see cref="IOException"/>, an
/// <see cref="UnauthorizedAccessException"/> or an <see cref="ArgumentException"/>. A null encoding is none named.
/// </summary>
public static class TextFiles
{
    /// <summary>Empty, but an object of its own, so that an empty path from anywhere else does not name the standard input.</summary>
#pragma warning disable CS0618 // Every other way to make an empty string gives the shared one.
    public static string StandardInputPath { get; } = string.Copy("");
#pragma warning restore CS0618

    public static TextReader OpenRead(string path, string? encoding)
    {
        Encoding? named = Find(encoding);
        if (ReferenceEquals(path, StandardInputPath))
        {
            return new StandardInputReader(named);
        }

        RefuseFolder(path);
        FileStream stream = new(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        return new DecodingReader(stream, Encoding.UTF8) { Named = named };
    }

    public static TextWriter OpenWrite(string path, bool appends, string? encoding)
    {
        // An unknown name must be found before the file is emptied.
        Encoding chosen = Find(encoding) ?? Encoding.UTF8;
        RefuseFolder(path);
        OutputFile file = new(path, appends);
        try
        {
            if (file.HasContent)
            {
                chosen = MarkOf(path) ?? chosen;
            }
            else if (TextEncodings.IsWide(chosen))
            {
                file.Write(chosen.Preamble);
            }

            return new EncodingWriter(file, chosen);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public static bool IsGarbled(TextReader reader) => reader is DecodingReader { IsGarbled: true } or StandardInputReader { IsGarbled: true };

    public static bool IsGarbled(TextWriter writer) => writer is EncodingWriter { IsGarbled: true };

    private static Encoding? Find(string? name) => name is null ? null : TextEncodings.Named(name);

    // .NET would say only that access is denied.
    private static void RefuseFolder(string path)
    {
        if (Directory.Exists(path))
        {
            throw new IOException($"'{path}' is a folder, not a file.");
        }
    }

    private static Encoding? MarkOf(string path)
    {
        try
        {
            using FileStream stream = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            Span<byte> start = stackalloc byte[TextEncodings.LongestMark];
            int count = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
            return TextEncodings.MarkedIn(start[..count]);
        }
        catch (UnauthorizedAccessException)
        {
            // A log can be open to writers who may not read it.
            return null;
        }
    }
}
