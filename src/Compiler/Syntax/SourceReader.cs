using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;

namespace Gft.Compiler.Syntax;

/// <summary>Turns the bytes of a file into source text, or reports why they are none.</summary>
public static class SourceReader
{
    /// <summary>Null after GFT0001 or GFT0003. A caller need read no more than one byte past <see cref="Limits.FileSize"/>.</summary>
    public static SourceText? Read(string path, ReadOnlySpan<byte> bytes, DiagnosticBag diagnostics)
    {
        if (bytes.Length > Limits.FileSize)
        {
            diagnostics.Report(TooLarge(new SourceText(path, "")));
            return null;
        }

        SourceText source = SourceDecoder.Decode(path, bytes, out EncodingFault? fault);
        if (fault is null)
        {
            return source;
        }

        Span span = new(source, fault.Offset, Math.Min(fault.Offset + 1, source.Text.Length));
        diagnostics.Report(Code.UnreadableEncoding, span, fault.Cause, "a source file is text, saved as UTF-8 or UTF-16");
        return null;
    }

    internal static Diagnostic TooLarge(SourceText source) =>
        new Diagnostic(Code.PastLimit, new Span(source, 0, 0), $"this file is larger than {Limits.FileSize >> 20} MB").WithHelp("split it into several files");
}
