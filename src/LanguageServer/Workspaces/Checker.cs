using System.Collections.Immutable;
using Gft.Compiler;
using Gft.Compiler.Interop;
using Gft.LanguageServer.Protocol;

namespace Gft.LanguageServer.Workspaces;

/// <summary>Checks units, on the worker's thread. Reading assemblies costs more than typing, so a unit keeps its own until one of their files changes.</summary>
internal sealed class Checker(Client client)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly Dictionary<Unit, (List<(string Path, DateTime Written)> Files, TargetFramework Framework, ReferenceSet References)> _loaded = [];

    public Check Run(Unit unit, ImmutableDictionary<string, Document> documents, CancellationToken cancellation)
    {
        Inputs inputs = InputReader.Read(unit, documents);
        List<(string, DateTime)> files = [.. inputs.Options.References.Select(path => (path, File.GetLastWriteTimeUtc(path)))];
        bool isSame = _loaded.TryGetValue(unit, out var last) && last.Files.SequenceEqual(files) && last.Framework == inputs.Options.Framework;
        ReferenceSet? known = isSame ? last.References : null;
        Compilation compilation = Compile(inputs, known, cancellation);

        // What is wrong with a reference has no place in the source, and is reported only when the reference is read.
        if (!compilation.Diagnostics.Any(diagnostic => diagnostic.Span.IsBuiltIn))
        {
            _loaded[unit] = (files, inputs.Options.Framework, compilation.References);
        }

        Check check = new(unit, documents, inputs, compilation);
        if (check.Semantics.Fault is { } fault)
        {
            client.LogFault(fault);
        }

        return check;
    }

    public void Forget(Unit unit) => _loaded.Remove(unit);

    // Every other message waits behind this, so a fault that keeps typing from ending must not last.
    private static Compilation Compile(Inputs inputs, ReferenceSet? known, CancellationToken cancellation)
    {
        using CancellationTokenSource limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Patience);
        try
        {
            return Compilation.Create(inputs.Sources, inputs.Options with { KeepsSemantics = true, Cancellation = limit.Token, LoadedReferences = known });
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new TimeoutException($"typing did not end within {Patience.TotalSeconds} seconds");
        }
    }
}
