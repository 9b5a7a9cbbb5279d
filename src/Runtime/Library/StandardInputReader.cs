using System.Reflection;
using System.Text;

namespace Gft.Runtime.Library;

/// <summary>One opening of the standard input. It reads through <see cref="Console.In"/>, so the two can be mixed, and never closes that.</summary>
internal sealed class StandardInputReader : TextReader
{
    private const char ByteOrderMark = '\uFEFF';

    private static readonly Lock Gate = new();
    private static (DecodingReader Decoder, TextReader AsConsole)? _installed;

    private readonly TextReader _console;

    // Null if the console's reader is not ours, so that it gives characters and no bytes.
    private readonly DecodingReader? _decoder;
    private bool _hasStarted;
    private bool _hasSeenReplacement;

    /// <exception cref="IOException">It is too late to name an encoding.</exception>
    public StandardInputReader(Encoding? encoding)
    {
        lock (Gate)
        {
            if (Console.IsInputRedirected && IsConsoleUntouched())
            {
                // The console's own Encoding is a wrapper that would ignore our fallback.
                Encoding assumed = TextEncodings.OfCodePage(Console.InputEncoding.CodePage);
                DecodingReader decoder = new(Console.OpenStandardInput(), assumed);
                Console.SetIn(decoder);
                _installed = (decoder, Console.In);
            }

            _console = Console.In;
            _decoder = _installed?.AsConsole == _console ? _installed?.Decoder : null;
        }

        if (encoding is not null && encoding.CodePage != _decoder?.Named?.CodePage)
        {
            if (_decoder is not { HasStarted: false })
            {
                throw new IOException("The encoding of the standard input can be named only if it is a pipe or a file, and has not been read from.");
            }

            _decoder.Named = encoding;
        }
    }

    public bool IsGarbled => _decoder?.IsGarbled ?? _hasSeenReplacement;

    public override string? ReadLine() => _console.ReadLine() is { } line ? Note(line) : null;

    public override string ReadToEnd() => Note(_console.ReadToEnd());

    // .NET has no public way to ask whether its reader may hold input already, or has been replaced.
    private static bool IsConsoleUntouched() =>
        typeof(Console).GetField("s_in", BindingFlags.NonPublic | BindingFlags.Static) is { } reader && reader.GetValue(null) is null;

    private string Note(string text)
    {
        bool startsWithMark = _decoder is null && !_hasStarted && text.StartsWith(ByteOrderMark);
        _hasStarted = true;
        _hasSeenReplacement |= text.Contains(Replacements.Mark);
        return startsWithMark ? text[1..] : text;
    }
}
