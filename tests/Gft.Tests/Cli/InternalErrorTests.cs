using Gft.Cli;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Emit;
using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Tests.Gftil;

namespace Gft.Tests.Cli;

public sealed class InternalErrorTests
{
    [Fact]
    public void A_fault_while_emitting_is_placed_at_the_function()
    {
        GftilProgram program = Translations.Of("int one() { return 1; }\nint two() { return 2; }\nprint(one() + two());");
        program.Functions.Single(function => function.Symbol.Name == "two").Blocks[0].Instructions.Add(new UnknownStep());

        Diagnostic fault = Assert.Throws<InternalErrorException>(() => Emitter.Emit(program, new EmitOptions("test") { Optimize = false })).Diagnostic;

        Assert.StartsWith("test.gft(7,5): error GFT0006: a fault in gftc, not in the program: ", DiagnosticRenderer.Render(fault, colour: false), StringComparison.Ordinal);
    }

    [Fact]
    public void A_fault_is_one_short_message()
    {
        InvalidOperationException cause = new("It broke.\n   at Somewhere()");
        const string Message = "error GFT0006: a fault in gftc, not in the program: It broke. (InvalidOperationException)\n";

        Assert.Equal($"gftc: {Message}", Reported(cause));
        Assert.Equal(
            $"a.gft(1,7): {Message}    1 | print(1);\n      |       ^\n",
            Reported(new InternalErrorException(new Span(new SourceText("a.gft", "print(1);"), 6, 7), cause)));
    }

    private static string Reported(Exception fault)
    {
        using StringWriter error = new();
        using FaultyWriter output = new(fault);
        Assert.Equal(1, CommandLine.Run(["explain"], new Terminal(output, error)));
        return error.ToString();
    }

    private sealed class FaultyWriter(Exception fault) : StringWriter
    {
        public override void Write(string? value) => throw fault;
    }

    private sealed record UnknownStep() : Instruction(Span.BuiltIn)
    {
        public override IReadOnlyList<Variable> Operands => [];
    }
}
