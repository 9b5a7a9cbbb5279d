using System.Text;

namespace Gft.Runtime.Library;

/// <summary>Replaces what an encoding cannot convert, and counts how often that happens.</summary>
internal sealed class Replacements
{
    public const char Mark = '\uFFFD';

    public long Count { get; private set; }

    public Decoder DecoderFor(Encoding encoding)
    {
        Encoding counting = (Encoding)encoding.Clone();
        counting.DecoderFallback = new CountedDecoding(this);
        return counting.GetDecoder();
    }

    public Encoder EncoderFor(Encoding encoding)
    {
        bool hasMark = encoding is UTF8Encoding || TextEncodings.IsWide(encoding);
        Encoding counting = (Encoding)encoding.Clone();
        counting.EncoderFallback = new CountedEncoding(this, hasMark ? Mark : '?');
        return counting.GetEncoder();
    }

    private sealed class CountedDecoding(Replacements owner) : DecoderFallback
    {
        public override int MaxCharCount => 1;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new DecodingBuffer(owner);
    }

    private sealed class DecodingBuffer(Replacements owner) : DecoderFallbackBuffer
    {
        private readonly DecoderReplacementFallbackBuffer _inner = new(new DecoderReplacementFallback($"{Mark}"));

        public override int Remaining => _inner.Remaining;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            owner.Count++;
            return _inner.Fallback(bytesUnknown, index);
        }

        public override char GetNextChar() => _inner.GetNextChar();

        public override bool MovePrevious() => _inner.MovePrevious();

        public override void Reset() => _inner.Reset();
    }

    private sealed class CountedEncoding(Replacements owner, char mark) : EncoderFallback
    {
        public override int MaxCharCount => 1;

        public override EncoderFallbackBuffer CreateFallbackBuffer() => new EncodingBuffer(owner, mark);
    }

    private sealed class EncodingBuffer(Replacements owner, char mark) : EncoderFallbackBuffer
    {
        private readonly EncoderReplacementFallbackBuffer _inner = new(new EncoderReplacementFallback($"{mark}"));

        public override int Remaining => _inner.Remaining;

        public override bool Fallback(char charUnknown, int index)
        {
            owner.Count++;
            return _inner.Fallback(charUnknown, index);
        }

        // A pair is one character, so it gets one mark.
        public override bool Fallback(char charUnknownHigh, char charUnknownLow, int index) => Fallback(charUnknownHigh, index);

        public override char GetNextChar() => _inner.GetNextChar();

        public override bool MovePrevious() => _inner.MovePrevious();

        public override void Reset() => _inner.Reset();
    }
}
