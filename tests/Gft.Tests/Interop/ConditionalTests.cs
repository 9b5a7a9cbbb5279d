using Gft.Compiler;
using Gft.Compiler.Text;
using Gft.Tests.Harness;

namespace Gft.Tests.Interop;

public sealed class ConditionalTests
{
    private const string Source = """
        using Probe;
        Log.Debug(1);
        Log.Trace(2);
        new LoudLog().Audit(3);
        """;

    [Theory]
    [InlineData(true, false, "", "trace 2\n", 0)]
    [InlineData(true, true, "", "debug 1\ntrace 2\n", 0)]
    [InlineData(true, false, "AUDIT", "trace 2\nAUDIT 3\n", 0)]
    [InlineData(false, false, "", "debug 1\ntrace 2\nAUDIT 3\n", 2)]
    [InlineData(false, true, "AUDIT", "debug 1\ntrace 2\nAUDIT 3\n", 0)]
    public void The_symbols_decide_which_calls_strict_code_makes(bool isStrict, bool isDebug, string symbol, string output, int warnings)
    {
        SourceText[] sources = [new("test.gft", Source)];
        CompilationOptions options = new()
        {
            Strict = isStrict,
            Debug = isDebug,
            Defines = symbol == "" ? [] : [symbol],
            References = [typeof(Probe.Log).Assembly.Location],
        };

        Assert.Equal(warnings, Compilation.Create(sources, options).Diagnostics.Count);
        Assert.Equal(output, Engines.RunEverywhere(sources, options).Output);
    }
}
