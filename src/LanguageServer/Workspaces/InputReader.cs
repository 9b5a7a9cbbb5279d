using System.Collections.Immutable;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.LanguageServer.Protocol;

namespace Gft.LanguageServer.Workspaces;

/// <summary>Gathers a unit's files: from the editor if they are open, otherwise from the disk.</summary>
internal static class InputReader
{
    public static Inputs Read(Unit unit, ImmutableDictionary<string, Document> open)
    {
        DiagnosticBag problems = new();
        CompilationOptions options = unit.IsProject ? ProjectFile.Read(unit, problems) : ProjectFile.Defaults;
        IEnumerable<string> saved = unit.IsProject ? Folders.Files(unit.Folder, "*.gft", folder => unit.Includes(Path.Join(folder, "any.gft"))) : [];
        List<SourceText> sources =
        [
            .. open.Keys.Where(unit.Includes).Union(saved, DocumentUris.PathComparer).Order(StringComparer.Ordinal)
                .Select(path => open.GetValueOrDefault(path)?.Text ?? FromDisk(path, problems)).OfType<SourceText>(),
        ];
        return new Inputs(sources, options, problems.Items);
    }

    private static SourceText? FromDisk(string path, DiagnosticBag problems)
    {
        try
        {
            // A pipe or a device has no length either, and opening one could block.
            FileInfo file = new(path);
            long length = (file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file).Length;
            byte[] bytes = new byte[Math.Min(length, Limits.FileSize + 1)];
            if (length > 0)
            {
                using FileStream stream = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
                stream.ReadExactly(bytes);
            }

            return SourceReader.Read(path, bytes, problems);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            problems.Report(Code.FileAccess, new Span(new SourceText(path, ""), 0, 0), $"cannot read this file: {exception.Message}");
            return null;
        }
    }
}
