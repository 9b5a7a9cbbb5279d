using System.Diagnostics;

namespace Gft.LanguageServer.Protocol;

/// <summary>How far a session has got, from <c>initialize</c> to its end, and so which messages it takes.</summary>
internal sealed class LifeCycle
{
    private static readonly TimeSpan WatchInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly TaskCompletionSource _end = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _lastAnswer = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool _isInitialized;
    private int _unanswered;

    public Task Ended => _end.Task;

    public bool IsShutDown { get; private set; }

    /// <summary>Notes a message as it is read. Gives the error for one that cannot be taken at this point, and otherwise null.</summary>
    public (int Code, string Reason)? Admit(string? method, bool isRequest)
    {
        switch (method)
        {
            case "exit" or "$/cancelRequest":
                return null;
            case not "initialize" when !_isInitialized:
                return (ErrorCodes.ServerNotInitialized, "The first request must be `initialize`.");
            case var _ when IsShutDown:
                return (ErrorCodes.InvalidRequest, "The server has shut down.");
            case "initialize" when _isInitialized:
                return (ErrorCodes.InvalidRequest, "`initialize` can be sent only once.");
            default:
                Interlocked.Add(ref _unanswered, isRequest ? 1 : 0);
                (_isInitialized, IsShutDown) = (true, method == "shutdown");
                return null;
        }
    }

    public void Answered()
    {
        if (Interlocked.Decrement(ref _unanswered) <= 0 && IsShutDown)
        {
            _lastAnswer.TrySetResult();
        }
    }

    /// <summary>A client that sends a whole session at once, such as a script, still gets every answer up to that of <c>shutdown</c>.</summary>
    public Task BeforeLeaving() => IsShutDown && _unanswered > 0 ? Task.WhenAny(_lastAnswer.Task, Task.Delay(Patience)) : Task.CompletedTask;

    public void End() => _end.TrySetResult();

    /// <summary>Ends the session when that process has gone. The input need not end with it: another process may hold the pipe.</summary>
    public void EndWith(int? processId)
    {
        if (processId is > 0 and int id)
        {
            _ = Task.Run(() => Watch(id));
        }
    }

    private static bool IsAlive(int id)
    {
        try
        {
            using Process process = Process.GetProcessById(id);
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private async Task Watch(int id)
    {
        do
        {
            await Task.WhenAny(Ended, Task.Delay(WatchInterval)).ConfigureAwait(false);
        }
        while (!Ended.IsCompleted && IsAlive(id));

        End();
    }
}
