using System.Diagnostics;
using System.Text.Json;
using System.Threading.Channels;
using StreamJsonRpc;

namespace Gft.Benchmarks;

/// <summary>Milliseconds: the median and 95th percentile by the clock, and the server's mean processor time.</summary>
internal sealed record EditTime(string Name, double Median, double Slow, double Cpu);

/// <summary>Times a real <c>gftc lsp</c> from a keystroke in the middle of a long file to its answer.</summary>
internal sealed class WarmEdit
{
    private const int Lines = 2000;
    private const int WarmUps = 40;
    private const int Rounds = 60;

    private const string Uri = "untitled:benchmark";

    // 25 lines, in which each # becomes the number of the copy.
    private const string Part = """
        abstract class File# { string path; }
        class Closed# : File# {
            void open() [Closed# >> Open#] { this <- Open#(path, 0); }
        }
        class Open# : File# {
            int position;
            int read() { position += 1; return position; }
            void close() [Open# >> Closed#] { this <- Closed#(path); }
        }
        int total#(string path, int count) {
            var file = new Closed#(path.Trim());
            int sum = 0;
            for (int i = 0; i < count; i++) {
                file.open();
                while (sum % 7 != 3) {
                    sum += System.Math.Max(file.read(), i);
                }
                if (sum > 100 && i != 2) {
                    print($"{path}: {sum}");
                }
                file.close();
            }
            print(file);
            return sum;
        }

        """;

    private const int PartLines = 25;
    private const int EditedLine = (Lines / 2) + 22;

    private readonly Channel<int> _errorCounts = Channel.CreateUnbounded<int>();
    private readonly Process _server;
    private readonly JsonRpc _connection;
    private int _version;

    private WarmEdit(Process server, JsonRpc connection) => (_server, _connection) = (server, connection);

    public static void Measure(string gftc)
    {
        Report.Table("The language server, warm, on 2,000 lines", "From", "Median, ms", "95th percentile, ms", "Server's processor time, ms");
        foreach (EditTime time in MeasureAsync(gftc).GetAwaiter().GetResult())
        {
            Report.Row(time.Name, Report.Whole(time.Median), Report.Whole(time.Slow), Report.Whole(time.Cpu));
        }
    }

    private static async Task<IReadOnlyList<EditTime>> MeasureAsync(string gftc)
    {
        using Process server = Process.Start(new ProcessStartInfo(gftc, ["lsp"]) { RedirectStandardInput = true, RedirectStandardOutput = true })
            ?? throw new InvalidOperationException("gftc did not start.");
        using JsonRpc connection = new(new HeaderDelimitedMessageHandler(server.StandardInput.BaseStream, server.StandardOutput.BaseStream, new SystemTextJsonFormatter()));
        return await new WarmEdit(server, connection).RunAsync();
    }

    private async Task<IReadOnlyList<EditTime>> RunAsync()
    {
        Action<JsonElement> published = parameters => _errorCounts.Writer.TryWrite(parameters.GetProperty("diagnostics").GetArrayLength());
        _connection.AddLocalRpcMethod(published.Method, published.Target, new JsonRpcMethodAttribute("textDocument/publishDiagnostics") { UseSingleObjectParameterDeserialization = true });
        _connection.Disconnected += (_, _) => _errorCounts.Writer.TryComplete();
        _connection.StartListening();
        await _connection.InvokeWithParameterObjectAsync("initialize", new { capabilities = new { } });
        string text = string.Concat(Enumerable.Range(0, Lines / PartLines).Select(copy => Part.Replace("#", $"{copy}", StringComparison.Ordinal)));
        await _connection.NotifyWithParameterObjectAsync("textDocument/didOpen", new { textDocument = new { uri = Uri, languageId = "gft", version = 0, text } });
        await Expect(errors: 0);

        await Time("", WarmUps, Edit);
        EditTime edit = await Time("an edit to its diagnostics", Rounds, Edit);
        EditTime completion = await Time("a `.` to its completions", Rounds, Complete);
        await _connection.InvokeAsync("shutdown");
        await _connection.NotifyAsync("exit");
        await _server.WaitForExitAsync();
        return [edit, completion];
    }

    private async Task<EditTime> Time(string name, int rounds, Func<int, Task> round)
    {
        TimeSpan before = ProcessorTime();
        List<double> times = [];
        for (int i = 0; i < rounds; i++)
        {
            long start = Stopwatch.GetTimestamp();
            await round(i);
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        times.Sort();
        return new EditTime(name, Race.Median(times), times[rounds * 95 / 100], (ProcessorTime() - before).TotalMilliseconds / rounds);
    }

    // Every other edit makes a state error, so an answer cannot be an old one.
    private async Task Edit(int round)
    {
        await SetLine(round % 2 == 0 ? "file.read();" : "print(file);");
        await Expect(errors: 1 - (round % 2));
    }

    private async Task Complete(int round)
    {
        await SetLine("file.");
        JsonElement items = await _connection.InvokeWithParameterObjectAsync<JsonElement>(
            "textDocument/completion", new { textDocument = new { uri = Uri }, position = new { line = EditedLine, character = "file.".Length } });
        if (!items.EnumerateArray().Any(item => item.GetProperty("label").ValueEquals("open")))
        {
            throw new InvalidOperationException("`open` was not offered.");
        }
    }

    private Task SetLine(string text) => _connection.NotifyWithParameterObjectAsync("textDocument/didChange", new
    {
        textDocument = new { uri = Uri, version = ++_version },
        contentChanges = new[] { new { range = new { start = new { line = EditedLine, character = 0 }, end = new { line = EditedLine, character = 99 } }, text } },
    });

    private async Task Expect(int errors)
    {
        if (await _errorCounts.Reader.ReadAsync() is var found && found != errors)
        {
            throw new InvalidOperationException($"The server found {found} errors, not {errors}.");
        }
    }

    private TimeSpan ProcessorTime()
    {
        _server.Refresh();
        return _server.TotalProcessorTime;
    }
}
