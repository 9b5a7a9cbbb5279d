using Gft.Compiler.Semantics;
using Gft.Compiler.Text;
using Gft.LanguageServer.Protocol;
using Gft.LanguageServer.Workspaces;

namespace Gft.LanguageServer.Features;

/// <summary>Answers the questions that lead from a name to other places.</summary>
internal sealed class Navigation(LibrarySources libraries, Check check)
{
    /// <summary>A location, or a list of them for a call that can run several methods.</summary>
    public object? Definition(SourceText source, int offset)
    {
        IReadOnlyList<SymbolInfo> meanings = check.Semantics.SymbolAt(source, offset)?.Symbol.Meanings() ?? [];
        List<Location> found = Locate(meanings.Select(meaning => meaning.Declaration));
        return found.Count > 1 ? found : found.FirstOrDefault();
    }

    public List<Location> References(SourceText source, int offset, bool includesDeclarations)
    {
        bool IsDeclaration(Span name) => check.Semantics.SymbolAt(name.Source, name.Start)?.Symbol.Declaration == name;
        return Locate(check.Semantics.ReferencesTo(source, offset).Where(name => includesDeclarations || !IsDeclaration(name)));
    }

    private List<Location> Locate(IEnumerable<Span> spans) => [.. spans.Select(span => libraries.Locate(span, check)).OfType<Location>()];
}
