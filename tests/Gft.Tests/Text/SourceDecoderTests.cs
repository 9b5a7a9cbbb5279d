using System.Text;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;

namespace Gft.Tests.Text;

public class SourceDecoderTests
{
    private const string Program = "print(\"é漢😀\");\r\nprint(2);\rprint(3);\n";

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16LE", false)]
    [InlineData("utf-16LE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    public void Unicode_is_read_with_or_without_a_mark(string name, bool hasMark)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        byte[] mark = hasMark ? encoding.GetPreamble() : [];
        SourceText source = SourceDecoder.Decode("a.gft", [.. mark, .. encoding.GetBytes(Program)], out EncodingFault? fault);
        Assert.Null(fault);
        Assert.Equal(Program, source.Text);
        Assert.Equal(new Position(3, 7), source.PositionOf(Program.IndexOf('3')));
    }

    [Fact]
    public void An_empty_file_is_text() => Assert.Equal("", SourceReader.Read("a.gft", [], new DiagnosticBag())?.Text);

    [Fact]
    public Task What_is_not_text_is_refused_at_its_place()
    {
        byte[][] files =
        [
            Encoding.Latin1.GetBytes("print(1);\r\nprint(\"café\");"),
            [.. "// 漢"u8[..^1]],
            [0x7F, .. "ELF"u8, 2, 1, 1, 0, 0, 0, 0, 0xFF],
            [0xFF, 0xFE, (byte)'a', 0, 0x00, 0xD8, (byte)'b', 0],
            [0xFF, 0xFE, (byte)'a', 0, (byte)'b'],
            [.. Encoding.UTF32.GetPreamble(), .. Encoding.UTF32.GetBytes(Program)],
            new byte[Limits.FileSize + 1],
        ];
        return Verify(string.Join("\n\n", files.Select(bytes =>
        {
            DiagnosticBag diagnostics = new();
            Assert.Null(SourceReader.Read("a.gft", bytes, diagnostics));
            return DiagnosticRenderer.Render(Assert.Single(diagnostics.Items), colour: false);
        })));
    }
}
