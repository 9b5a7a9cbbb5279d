using System.Text;
using Gft.Cli;
using Gft.Tests.Cli;
using Gft.Tests.Harness;

namespace Gft.Tests.Robustness;

/// <summary>One program as different editors save it, in a file whose path has spaces and accents.</summary>
public sealed class SavedFileTests : IDisposable
{
    private const string Name = "tür öffnen.gft";

    private const string Source = """"
        // Größe, 大小
        class Дверь { int größe; }
        class 開 : Дверь {
            string ıİ() {
                return @"a
        b".Length + "é" + größe; // two lines
            }
        }
        var tür = new 開(2);
        if (true) {
            print(tür.
        ıİ() + tür);
            print(1 / (tür.größe - 2));
        }

        """";

    private static readonly Dictionary<string, Func<string, byte[]>> Savers = new()
    {
        ["UTF-8"] = Encoding.UTF8.GetBytes,
        ["UTF-8 with a mark"] = text => Encoding.UTF8.GetBytes('\uFEFF' + text),
        ["UTF-16"] = Encoding.Unicode.GetBytes,
        ["UTF-16 with a mark and CRLF"] = text => Encoding.Unicode.GetBytes('\uFEFF' + text.ReplaceLineEndings("\r\n")),
        ["big-endian UTF-16"] = text => Encoding.BigEndianUnicode.GetBytes('\uFEFF' + text),
        ["CRLF"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n")),
        ["CR"] = text => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r")),
        ["no final newline"] = text => Encoding.UTF8.GetBytes(text.TrimEnd()),
        ["a #! line"] = text => Encoding.UTF8.GetBytes("#!/usr/bin/env gftc run " + text),
        ["a mark and a #! line"] = text => Encoding.UTF8.GetBytes("\uFEFF#!/usr/bin/env gftc run " + text),
        ["non-breaking spaces"] = text => Encoding.UTF8.GetBytes(text.Replace(' ', '\u00A0')),
    };

    private readonly Workspace _workspace = new();

    public static TheoryData<string> Ways => [.. Savers.Keys];

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [MemberData(nameof(Ways))]
    public void The_result_is_the_same(string way)
    {
        File.WriteAllBytes(_workspace[Name], Savers[way](Source));
        Outcome expected = new(3, "3é2開\n", $"{_workspace[Name]}(13,11): runtime error GFT2005: division by zero\n");
        Outcome Run(params string[] options) => ConsoleCapture.Run(() => CommandLine.Run(["run", _workspace[Name], .. options], new Terminal(Console.Out, Console.Error)));
        Assert.Equal(expected, Run());
        Assert.Equal(expected, Run("--interpret"));
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void The_caret_stands_under_the_fault(string way) => Assert.Equal(
        ["(4,19): error GFT1001: there is no variable named `oops`", "    4 | print(größe + 開 + oops);", "      |                    ^^^^"],
        Check(Savers[way]("//\nint größe = 1;\nint 開 = 2;\nprint(größe + 開 + oops);\n")));

    [Fact]
    public void A_tab_is_one_column_and_is_shown_as_spaces() => Assert.Equal(
        ["(1,9): error GFT1001: there is no variable named `oops`", "    1 |     print(    oops);", "      |               ^^^^"],
        Check("\tprint(\toops);"u8.ToArray()));

    [Fact]
    public void An_accent_is_the_same_letter_however_it_is_composed() => Assert.Empty(Check(Encoding.UTF8.GetBytes("int caf\u00E9 = 1; print(cafe\u0301);")));

    [Fact]
    public void Curly_quotes_are_named() => Assert.Matches(@"^\(1,7\): error GFT0002: .*curly", Check("print(“hello”);"u8.ToArray())[0]);

    [Fact]
    public void A_legacy_code_page_is_named() => Assert.Matches(@"^\(2,11\): error GFT0001: .*Windows-1252", Check(Encoding.Latin1.GetBytes("//\nprint(\"café\");"))[0]);

    private string[] Check(byte[] file)
    {
        File.WriteAllBytes(_workspace[Name], file);
        return _workspace.Gftc("check", _workspace[Name]).Error
            .Replace(Path.Join("~", Name), "", StringComparison.Ordinal).Replace('\u00A0', ' ').Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
