using System.Text;

namespace Gft.Tests.Harness;

/// <summary>How a program ended.</summary>
public sealed record Outcome(int Status, string Output, string Error)
{
    public string FirstErrorLine => Error.Split('\n')[0];
}

/// <summary>Gives each test a console of its own, so that programs can run in process and in parallel.</summary>
public static class ConsoleCapture
{
    private static readonly AsyncLocal<Streams?> Current = new();

    static ConsoleCapture()
    {
        Console.SetOut(new Writer(Console.Out, streams => streams.Output));
        Console.SetError(new Writer(Console.Error, streams => streams.Error));
        Console.SetIn(new Reader());
    }

    public static Outcome Run(Func<int> program, string input = "")
    {
        Streams? outer = Current.Value;
        Streams streams = new(new StringReader(input), new StringWriter { NewLine = "\n" }, new StringWriter { NewLine = "\n" });
        Current.Value = streams;
        try
        {
            return new Outcome(program(), streams.Output.ToString(), streams.Error.ToString());
        }
        finally
        {
            Current.Value = outer;
        }
    }

    private sealed record Streams(StringReader Input, StringWriter Output, StringWriter Error);

    private sealed class Writer(TextWriter original, Func<Streams, TextWriter> select) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        private TextWriter Target => Current.Value is { } streams ? select(streams) : original;

        public override void Write(char value) => Target.Write(value);

        public override void Write(string? value) => Target.Write(value);
    }

    private sealed class Reader : TextReader
    {
        public override int Peek() => Current.Value?.Input.Peek() ?? -1;

        public override int Read() => Current.Value?.Input.Read() ?? -1;
    }
}
