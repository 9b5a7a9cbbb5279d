using System.Collections.Immutable;
using Gft.Compiler.Semantics;
using Gft.Compiler.Text;
using Gft.LanguageServer.Features;
using Gft.LanguageServer.Protocol;

namespace Gft.LanguageServer.Workspaces;

/// <summary>
/// The open documents, and the latest check of each unit that has one. Messages call it one at a time and it never makes them wait:
/// the work goes to the <see cref="Worker"/>, with a snapshot of the documents.
/// </summary>
internal sealed class Workspace(Client client, LibrarySources libraries) : IDisposable
{
    private readonly Worker _worker = new();
    private readonly Checker _checker = new(client);
    private readonly DiagnosticPublisher _publisher = new(client, libraries);
    private readonly Dictionary<Unit, (Task<Check> Result, CancellationTokenSource Staleness)> _checks = [];
    private ImmutableDictionary<string, Document> _documents = ImmutableDictionary.Create<string, Document>(DocumentUris.PathComparer);

    // The worker's own: the last check that an edit stopped, and that was run again for a question.
    private (Task<Check> Stopped, Check Result)? _repeated;

    public void Open(TextDocumentItem item)
    {
        string path = DocumentUris.ToPath(item.Uri);
        _documents = _documents.SetItem(path, new Document(item.Uri, new SourceText(path, item.Text), item.Version, Unit.Of(path)));
        Recheck(unit => unit.Includes(path));
    }

    public void Change(TextDocumentIdentifier identifier, IEnumerable<ContentChange> changes)
    {
        if (Find(identifier) is { Text.Path: var path } document)
        {
            _documents = _documents.SetItem(path, document with { Text = changes.Aggregate(document.Text, Positions.Apply), Version = identifier.Version });
            Recheck(unit => unit.Includes(path));
        }
    }

    public void Close(TextDocumentIdentifier identifier)
    {
        string path = DocumentUris.ToPath(identifier.Uri);
        _documents = _documents.Remove(path);
        Recheck(unit => unit.Includes(path));
    }

    /// <summary>Files have changed on the disk, and a project may have come or gone.</summary>
    public void Reload()
    {
        _documents = _documents.SetItems(_documents.Select(entry => KeyValuePair.Create(entry.Key, entry.Value with { Unit = Unit.Of(entry.Key) })));
        Recheck(unit => unit.IsProject);
    }

    /// <summary>Answers from the check of the text as it is now, whatever edits follow; with null if the document is not open.</summary>
    public Task<T?> Ask<T>(TextDocumentIdentifier identifier, Func<Check, SourceText, T?> question, CancellationToken cancellation)
        where T : class
    {
        if (Find(identifier) is not { } document)
        {
            return Task.FromResult<T?>(null);
        }

        // The worker goes in order, so the check is over when the question's turn comes.
        (Task<Check> check, ImmutableDictionary<string, Document> documents) = (_checks[document.Unit].Result, _documents);
        Check Finished()
        {
            if (!check.IsCanceled)
            {
                return check.GetAwaiter().GetResult();
            }

            if (_repeated?.Stopped != check)
            {
                _repeated = (check, _checker.Run(document.Unit, documents, cancellation));
            }

            return _repeated.Value.Result;
        }

        return _worker.Run(() => question(Finished(), document.Text), cancellation);
    }

    /// <summary>Later edits do not cancel this: an editor goes on filtering the list while its user types.</summary>
    public Task<IReadOnlyList<SymbolInfo>> Complete(PositionParams place, CancellationToken cancellation)
    {
        (Document? document, ImmutableDictionary<string, Document> documents) = (Find(place.TextDocument), _documents);
        return _worker.Run(
            () => document is { Text: var text } && CompletionProbe.At(text, text.OffsetOf(place.Position)) is { } probe
                ? _checker.Run(document.Unit, documents.SetItem(text.Path, document with { Text = probe.Source }), cancellation).Semantics.CompletionsAt(probe)
                : [],
            cancellation);
    }

    /// <summary>Ends once the work for every message so far is done.</summary>
    public Task Finish() => _worker.Run(() => true, CancellationToken.None);

    public void Dispose() => _worker.Dispose();

    private Document? Find(TextDocumentIdentifier identifier) => _documents.GetValueOrDefault(DocumentUris.ToPath(identifier.Uri));

    private void Recheck(Func<Unit, bool> isAffected)
    {
        HashSet<Unit> wanted = [.. _documents.Values.Select(document => document.Unit)];
        foreach (Unit unit in _checks.Keys.Where(unit => isAffected(unit) || !wanted.Contains(unit)).ToList())
        {
            _checks[unit].Staleness.Cancel();
            _checks.Remove(unit);
            if (!wanted.Contains(unit))
            {
                _worker.Run(() => Forget(unit), CancellationToken.None);
            }
        }

        foreach (Unit unit in wanted.Where(unit => !_checks.ContainsKey(unit)))
        {
            (CancellationTokenSource staleness, ImmutableDictionary<string, Document> documents) = (new(), _documents);
            _checks[unit] = (_worker.Run(() => CheckAndPublish(unit, documents, staleness.Token), staleness.Token), staleness);
        }
    }

    private Unit Forget(Unit unit)
    {
        _checker.Forget(unit);
        _publisher.Withdraw(unit);
        return unit;
    }

    private Check CheckAndPublish(Unit unit, ImmutableDictionary<string, Document> documents, CancellationToken staleness)
    {
        try
        {
            Check check = _checker.Run(unit, documents, staleness);
            if (!staleness.IsCancellationRequested)
            {
                _publisher.Publish(check);
            }

            return check;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            client.LogFault(exception);
            throw;
        }
    }
}
