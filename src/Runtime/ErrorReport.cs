using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Gft.Runtime;

/// <summary>The text for an exception that ends a program.</summary>
public static class ErrorReport
{
    private const int MostFrames = 20;
    private const string Indent = "   ";

    private static readonly ConditionalWeakTable<Exception, Trail> Trails = [];

    /// <summary>A first line that MSBuild and editors parse, then notes or .gft frames. Every line ends with a line feed.</summary>
    public static string Of(Exception exception)
    {
        if (exception is TypestateException failure)
        {
            return Lines(failure.Site, failure.Code, failure.Message, failure.Notes);
        }

        Trails.TryGetValue(exception, out Trail? trail);
        List<Frame> frames = trail is { Frames.Count: > 0 } ? trail.Frames : CompiledFrames(exception);
        string site = trail?.Site ?? (frames.Count > 0 ? frames[0].Site : "gft");
        IEnumerable<string> shown = frames.Take(MostFrames).Select(frame => $"at {frame.Method} in {frame.Site}");
        return Lines(site, "GFT2007", Failures.Unhandled(exception), frames.Count > MostFrames ? shown.Append("...") : shown);
    }

    /// <summary>Notes a frame that an exception leaves, for the interpreter, whose frames are in no .NET stack trace.</summary>
    public static void AddFrame(Exception exception, string method, string site)
    {
        List<Frame> frames = Trails.GetValue(exception, _ => new Trail(null, [])).Frames;
        if (frames.Count <= MostFrames)
        {
            frames.Add(new Frame(method, site));
        }
    }

    internal static void Begin(Exception exception, string site) => Trails.AddOrUpdate(exception, new Trail(site, []));

    private static string Lines(string site, string code, string message, IEnumerable<string> more) =>
        $"{site}: runtime error {code}: {message.ReplaceLineEndings(" ")}\n{string.Concat(more.Select(line => $"{Indent}{line}\n"))}";

    private static List<Frame> CompiledFrames(Exception exception) =>
    [
        .. from frame in new StackTrace(exception, fNeedFileInfo: true).GetFrames()
           let file = frame.GetFileName()
           where file is not null && file.EndsWith(".gft", StringComparison.OrdinalIgnoreCase)
           select new Frame(frame.GetMethod()?.Name ?? "?", $"{file}({frame.GetFileLineNumber()},{frame.GetFileColumnNumber()})"),
    ];

    private sealed record Frame(string Method, string Site);

    private sealed record Trail(string? Site, List<Frame> Frames);
}
