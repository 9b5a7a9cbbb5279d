using System.Diagnostics;

namespace Gft.Campaigns.RandomPrograms;

/// <summary>Runs a campaign in a series of worker processes, so that a crash or a hang is a finding like any other.</summary>
/// <param name="command">The command that a worker is given, without its seeds.</param>
internal sealed class Supervisor(string[] command, int from, int count)
{
    // A worker cannot unload the programs that it has run.
    private const int ProgramsPerWorker = 10_000;
    private const int ProgramsPerReport = 1_000;

    // In processor time, since a busy machine can stall a healthy worker for any time on the clock.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    // Numbers are hexadecimal.
    private static readonly Dictionary<string, string> RuntimeSettings = new()
    {
        // Mapping each page of compiled code twice is much of the cost of a program that runs once.
        ["EnableWriteXorExecute"] = "0",

        // The compiler's own code would otherwise wait to be optimised until no new code arrives, which is never.
        ["TC_CallCountingDelayMs"] = "0",
        ["TC_CallCountThreshold"] = "200",

        // Each compilation reads .NET's reference assemblies into large arrays, which would bring on full collections.
        ["GCLOHThreshold"] = "200000",
        ["GCgen0size"] = "2000000",
    };

    private readonly SortedDictionary<string, int> _verdicts = new(StringComparer.Ordinal);
    private int _done;
    private TimeSpan _spent;

    public int Run()
    {
        while (_done < count)
        {
            RunWorker(Math.Min(count, _done + ProgramsPerWorker));
        }

        return _verdicts.ContainsKey(Worker.FindingMark) ? 1 : 0;
    }

    private static string? NextLine(Process worker)
    {
        TimeSpan start = TimeOf(worker);
        Task<string?> line = worker.StandardOutput.ReadLineAsync();
        while (!line.Wait(TimeSpan.FromSeconds(1)))
        {
            if (TimeOf(worker) - start > Patience)
            {
                worker.Kill();
            }
        }

        return line.Result;
    }

    private static TimeSpan TimeOf(Process worker)
    {
        try
        {
            worker.Refresh();
            return worker.TotalProcessorTime;
        }
        catch (Exception gone) when (gone is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return TimeSpan.Zero;
        }
    }

    private void RunWorker(int end)
    {
        string[] arguments =
        [
            typeof(Supervisor).Assembly.Location, .. command,
            "--from", $"{from + _done}", "--count", $"{end - _done}", SeedOptions.WorkerOption,
        ];
        ProcessStartInfo start = new("dotnet", arguments) { RedirectStandardOutput = true };
        foreach ((string name, string value) in RuntimeSettings)
        {
            start.Environment[$"DOTNET_{name}"] = value;
        }

        using Process worker = Process.Start(start)!;
        TimeSpan before = _spent;
        while (_done < end)
        {
            string? line = NextLine(worker);
            _spent = before + TimeOf(worker) is var now && now > _spent ? now : _spent;
            Record(line ?? $"{from + _done} {Worker.FindingMark} the worker crashed, or was stopped after {Patience.TotalSeconds} s");
            if (line is null)
            {
                break;
            }
        }

        worker.WaitForExit();
    }

    private void Record(string line)
    {
        string[] words = line.Split(' ')[1..];
        if (words[0] == Worker.FindingMark)
        {
            Console.WriteLine(line);
            words = [Worker.FindingMark];
        }

        foreach (string word in words)
        {
            _verdicts[word] = _verdicts.GetValueOrDefault(word) + 1;
        }

        if (++_done % ProgramsPerReport == 0 || _done == count)
        {
            Console.WriteLine($"{_done} programs, {_spent.TotalSeconds:F0} s of processor time: {string.Join(", ", _verdicts.Select(entry => $"{entry.Value} {entry.Key}"))}");
        }
    }
}
