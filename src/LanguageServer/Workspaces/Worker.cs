using System.Collections.Concurrent;
using Gft.Compiler.Text;

namespace Gft.LanguageServer.Workspaces;

/// <summary>The one thread that compiles and asks compilations, in the order of the messages.</summary>
internal sealed class Worker : IDisposable
{
    private readonly BlockingCollection<Action> _jobs = [];

    public Worker() => new Thread(() => LargeStack.Run(Drain)) { IsBackground = true }.Start();

    public Task<T> Run<T>(Func<T> job, CancellationToken cancellation)
    {
        TaskCompletionSource<T> outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);
        _jobs.Add(
            () =>
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    outcome.SetResult(job());
                }
                catch (OperationCanceledException)
                {
                    outcome.SetCanceled(cancellation);
                }
                catch (Exception exception)
                {
                    outcome.SetException(exception);
                }
            },
            CancellationToken.None);
        return outcome.Task;
    }

    public void Dispose() => _jobs.CompleteAdding();

    private bool Drain()
    {
        foreach (Action job in _jobs.GetConsumingEnumerable())
        {
            job();
        }

        return true;
    }
}
