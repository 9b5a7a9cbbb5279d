using System.Buffers;
using System.Text;

namespace Gft.Runtime.Library;

/// <summary>Writes text, with a mark in place of each character that its encoding lacks. The text of one write is never split.</summary>
internal sealed class EncodingWriter : TextWriter
{
    private const int BufferSize = 4096;

    private readonly OutputFile _file;
    private readonly Encoder _encoder;
    private readonly Replacements _replacements = new();
    private readonly ArrayBufferWriter<byte> _pending = new(BufferSize);
    private bool _isClosed;

    public EncodingWriter(OutputFile file, Encoding encoding)
    {
        _file = file;
        Encoding = encoding;
        _encoder = _replacements.EncoderFor(encoding);
    }

    public override Encoding Encoding { get; }

    public bool IsGarbled => _replacements.Count > 0;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(string? value)
    {
        ObjectDisposedException.ThrowIf(_isClosed, this);
        Encode(value, isLast: false);

        // Whole lines, at once, keep the lines of several appenders apart and in order.
        bool endsAppendedLine = _file.IsAppending && value.AsSpan().EndsWith('\n');
        if (endsAppendedLine || _pending.WrittenCount >= BufferSize)
        {
            Flush();
        }
    }

    public override void Flush()
    {
        try
        {
            _file.Write(_pending.WrittenSpan);
        }
        finally
        {
            // After a failure some of it may be in the file, and must not be written twice.
            _pending.ResetWrittenCount();
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (!_isClosed)
        {
            _isClosed = true;
            using (_file)
            {
                Encode([], isLast: true);
                Flush();
            }
        }

        base.Dispose(disposing);
    }

    private void Encode(ReadOnlySpan<char> text, bool isLast) => _encoder.Convert(text, _pending, isLast, out _, out _);
}
