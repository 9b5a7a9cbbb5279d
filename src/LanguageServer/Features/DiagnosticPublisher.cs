using Gft.Compiler.Diagnostics;
using Gft.Compiler.Text;
using Gft.LanguageServer.Protocol;
using Gft.LanguageServer.Workspaces;

namespace Gft.LanguageServer.Features;

/// <summary>Sends each check's diagnostics, and clears those that have gone.</summary>
internal sealed class DiagnosticPublisher(Client client, LibrarySources libraries)
{
    private const int MostInOneFile = 500;

    /// <summary>The URIs, by path, of the files in which the editor shows diagnostics.</summary>
    private readonly Dictionary<Unit, Dictionary<string, string>> _shown = [];

    public void Publish(Check check)
    {
        Unit unit = check.Unit;
        HashSet<SourceText> own = [.. check.Inputs.Sources, .. check.Inputs.Problems.Select(problem => problem.Span.Source)];

        // A file that could not be read leaves names undeclared, so the compiler's errors would mislead.
        bool lacksFile = check.Inputs.Problems.Any(problem => problem.Span.Source.Path != unit.Path);
        ILookup<string, Diagnostic> byFile = check.Inputs.Problems.Concat(lacksFile || libraries.IsCopy(unit.Path) ? [] : check.Compilation.Diagnostics)
            .Select(item => own.Contains(item.Span.Source) ? item : (item with { Span = new Span(new SourceText(unit.Path, ""), 0, 0) }).WithLabel(item.Span, "in a library"))
            .ToLookup(item => item.Span.Source.Path, DocumentUris.PathComparer);
        Dictionary<string, string> before = _shown.GetValueOrDefault(unit) ?? [];
        Dictionary<string, string> now = _shown[unit] = [];
        IEnumerable<string> open = check.Documents.Values.Where(document => document.Unit == unit).Select(document => document.Text.Path);
        foreach (string path in byFile.Select(file => file.Key).Union(before.Keys, DocumentUris.PathComparer).Union(open, DocumentUris.PathComparer))
        {
            // A file below a nearer project gets its diagnostics from that one.
            Document? document = check.Documents.GetValueOrDefault(path);
            bool isOurs = path == unit.Path || (document?.Unit ?? Unit.Of(path)) == unit;
            List<PublishedDiagnostic> items = isOurs ? [.. byFile[path].OrderBy(item => item.Severity).Take(MostInOneFile).Select(item => Convert(item, check))] : [];
            string uri = document?.Uri ?? before.GetValueOrDefault(path) ?? DocumentUris.FromPath(path);
            if (isOurs || before.ContainsKey(path))
            {
                client.Publish(new PublishDiagnosticsParams(uri, document?.Version, items));
            }

            if (items.Count > 0)
            {
                now[path] = uri;
            }
        }

        if (unit.IsProject)
        {
            // An edit of one file can change the states in another.
            client.RefreshHints();
        }
    }

    /// <summary>Clears what a unit shows once none of its files is open.</summary>
    public void Withdraw(Unit unit)
    {
        _shown.Remove(unit, out Dictionary<string, string>? shown);
        shown?.Values.ToList().ForEach(uri => client.Publish(new PublishDiagnosticsParams(uri, null, [])));
    }

    private PublishedDiagnostic Convert(Diagnostic diagnostic, Check check)
    {
        List<string> lines = [diagnostic.Message];
        List<RelatedInformation> related = [];
        foreach (Label label in diagnostic.Labels)
        {
            if (!client.Abilities.ShowsRelatedPlaces)
            {
                lines.Add($"{Path.GetFileName(label.Span.Source.Path)}({label.Span.Position.Line},{label.Span.Position.Column}): {label.Text}");
            }
            else if (libraries.Locate(label.Span, check) is { } place)
            {
                related.Add(new RelatedInformation(place, label.Text));
            }
        }

        lines.AddRange(diagnostic.Help.Select(help => $"help: {help}"));
        return new PublishedDiagnostic(
            diagnostic.Span.ToRange(),
            diagnostic.Severity == Severity.Error ? 1 : 2,
            diagnostic.Id,
            "gftc",
            string.Join('\n', lines),
            client.Abilities.ShowsRelatedPlaces ? related : null);
    }
}
