using System.Diagnostics;
using System.Globalization;
using System.Text;
using Gft.Compiler;
using Gft.Compiler.Gftil;
using Gft.Tests.Cli;
using Gft.Tests.Harness;

namespace Gft.Tests.Robustness;

/// <summary>Turkish has its own upper case of <c>i</c>, German a decimal comma, and Swedish its own minus sign.</summary>
public sealed class CultureTests
{
    private const string Program = """
        class Idle { double limit; }
        const string Half = "" + -0.5;
        Dyn d = new Idle(1234.5);
        print(d.limit + " " + -1 + " " + 1.5E3 + " " + Half + " " + 1.0 / 0.0 + " " + (d is Idle));
        print($"{d.limit:N2} {-2.5,6} {d}");
        print(new int[1][-1]);
        """;

    private const string Output = "1234.5 -1 1500 -0.5 Infinity true\n1,234.50   -2.5 Idle\n";
    private const string Error = "test.gft(6,7): runtime error GFT2005: index -1 is outside an array of length 1\n";

    [Theory]
    [InlineData("tr-TR")]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    public void Every_stage_ignores_the_culture(string name)
    {
        static string[] Listings(Compilation compilation) =>
            [GftilPrinter.Print(compilation.Program!), compilation.PrintIl(), Engines.Render(Engines.Compile("int limit = -1.5; print(LIMIT);"))];
        string[] expected = Listings(Engines.Compile(Program));
        CultureInfo usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(name);
        try
        {
            Assert.Equal(new Outcome(3, Output, Error), Engines.RunEverywhere(Program));
            Assert.Equal(expected, Listings(Engines.Compile(Program)));
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Theory]
    [InlineData("tr_TR.UTF-8")]
    [InlineData("de_DE.UTF-8")]
    public async Task Real_processes_ignore_the_locale(string locale)
    {
        using Workspace workspace = new Workspace().With("test.gft", Program);
        string gftc = Path.Join(AppContext.BaseDirectory, "gftc.dll");
        async Task<Outcome> Dotnet(params string[] args)
        {
            using Process process = Process.Start(new ProcessStartInfo("dotnet", args)
            {
                WorkingDirectory = workspace.Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardOutputEncoding = Encoding.UTF8,
                Environment = { ["LANG"] = locale, ["LC_ALL"] = locale },
            })!;
            string[] written = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync();
            return new Outcome(process.ExitCode, written[0], written[1]);
        }

        Assert.Equal(new Outcome(0, "", ""), await Dotnet(gftc, "compile", "test.gft"));
        Assert.Equal(new Outcome(3, Output, Error), await Dotnet("test.dll"));
        Assert.Equal(new Outcome(3, Output, Error), await Dotnet(gftc, "run", "test.gft", "--interpret"));
    }
}
