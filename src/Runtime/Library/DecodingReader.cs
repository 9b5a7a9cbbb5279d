using System.Text;

namespace Gft.Runtime.Library;

/// <summary>Reads text in the encoding that its byte-order mark shows, or else in a given one, and notices bytes that do not fit it.</summary>
/// <param name="assumed">The encoding of a text that has no mark, unless one is named.</param>
internal sealed class DecodingReader(Stream stream, Encoding assumed) : TextReader
{
    private readonly byte[] _bytes = new byte[4096];
    private readonly Replacements _replacements = new();
    private Decoder? _decoder;
    private char[] _chars = [];
    private int _next;
    private int _end;
    private bool _followsCarriageReturn;
    private bool _isAssumed;

    // The first garbled character in the buffer; negative once it is in an earlier one.
    private int? _firstGarbled;

    /// <summary>Counts only until the first read.</summary>
    public Encoding? Named { get; set; }

    public bool HasStarted => _decoder is not null;

    /// <summary>Whether any of the text that has been given out is garbled.</summary>
    public bool IsGarbled => _firstGarbled < _next;

    public override int Peek() => Fill() ? _chars[_next] : -1;

    public override int Read() => Fill() ? _chars[_next++] : -1;

    // The inherited method would wait until the buffer is full.
    public override int Read(char[] buffer, int index, int count)
    {
        int given = count > 0 && Fill() ? Math.Min(count, _end - _next) : 0;
        _chars.AsSpan(_next, given).CopyTo(buffer.AsSpan(index, count));
        _next += given;
        return given;
    }

    public override string? ReadLine()
    {
        StringBuilder? line = null;
        while (Fill())
        {
            ReadOnlySpan<char> rest = _chars.AsSpan(_next.._end);
            int length = rest.IndexOfAny('\r', '\n');
            if (length >= 0)
            {
                // Looking for a line feed now could make a reader of a pipe wait for the next line.
                _followsCarriageReturn = rest[length] == '\r';
                _next += length + 1;
                return line?.Append(rest[..length]).ToString() ?? new string(rest[..length]);
            }

            line ??= new StringBuilder();
            line.Append(rest);
            _next = _end;
        }

        return line?.ToString();
    }

    public override string ReadToEnd()
    {
        StringBuilder text = new();
        while (Fill())
        {
            text.Append(_chars.AsSpan(_next.._end));
            _next = _end;
        }

        return text.ToString();
    }

    protected override void Dispose(bool disposing)
    {
        stream.Dispose();
        base.Dispose(disposing);
    }

    // False at the end of the text.
    private bool Fill()
    {
        while (_next < _end || Decode())
        {
            bool endsLastLine = _followsCarriageReturn && _chars[_next] == '\n';
            _followsCarriageReturn = false;
            if (!endsLastLine)
            {
                return true;
            }

            _next++;
        }

        return false;
    }

    private bool Decode()
    {
        _firstGarbled = _firstGarbled is null ? null : -1;
        (_next, _end) = (0, 0);
        int count;
        do
        {
            count = stream.Read(_bytes);
            int start = 0;
            _decoder ??= Start(ref count, out start);
            long before = _replacements.Count;
            _end = _decoder.GetChars(_bytes.AsSpan(start..count), _chars, flush: count == 0);
            _firstGarbled ??= FindGarbled(hasReplacement: _replacements.Count > before);
        }
        while (_end == 0 && count > 0);

        return _end > 0;
    }

    private Decoder Start(ref int count, out int markLength)
    {
        int more = count;
        while (more > 0 && TextEncodings.MayBecomeMark(_bytes.AsSpan(0, count)))
        {
            more = stream.Read(_bytes.AsSpan(count));
            count += more;
        }

        Encoding? marked = TextEncodings.MarkedIn(_bytes.AsSpan(0, count));
        Encoding encoding = marked ?? Named ?? assumed;
        markLength = marked?.Preamble.Length ?? 0;
        _isAssumed = marked is null && Named is null;
        _chars = new char[encoding.GetMaxCharCount(_bytes.Length)];
        return _replacements.DecoderFor(encoding);
    }

    // UTF-16 without a mark is mostly valid UTF-8, but it is full of NULs, which text does not have.
    private int? FindGarbled(bool hasReplacement)
    {
        ReadOnlySpan<char> signs = (hasReplacement, _isAssumed) switch
        {
            (true, true) => [Replacements.Mark, '\0'],
            (true, false) => [Replacements.Mark],
            (false, true) => ['\0'],
            (false, false) => [],
        };
        int at = _chars.AsSpan(0, _end).IndexOfAny(signs);
        return at < 0 ? null : at;
    }
}
