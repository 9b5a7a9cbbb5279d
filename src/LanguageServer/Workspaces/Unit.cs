using System.Collections.Immutable;
using Gft.Compiler;
using Gft.Compiler.Diagnostics;
using Gft.Compiler.Semantics;
using Gft.Compiler.Text;
using Gft.LanguageServer.Protocol;

namespace Gft.LanguageServer.Workspaces;

/// <summary>Files that are compiled together: those of a project, or one that stands alone.</summary>
/// <param name="Path">The project file, or the lone file.</param>
internal sealed record Unit(string Path, bool IsProject)
{
    public string Folder => System.IO.Path.GetDirectoryName(Path) ?? Path;

    /// <summary>The nearest project above the file, if that project compiles it.</summary>
    public static Unit Of(string file)
    {
        string? folder = System.IO.Path.IsPathFullyQualified(file) ? System.IO.Path.GetDirectoryName(file) : null;
        for (; folder is not null; folder = System.IO.Path.GetDirectoryName(folder))
        {
            if (Folders.Files(folder, "*.gftproj").FirstOrDefault() is { } path)
            {
                Unit project = new(path, IsProject: true);
                return project.Includes(file) ? project : new Unit(file, IsProject: false);
            }
        }

        return new Unit(file, IsProject: false);
    }

    public bool Includes(string file) => !IsProject
        ? DocumentUris.PathComparer.Equals(file, Path)
        : System.IO.Path.IsPathFullyQualified(file) && file.EndsWith(".gft", StringComparison.OrdinalIgnoreCase)
            && System.IO.Path.GetRelativePath(Folder, file).Split(System.IO.Path.DirectorySeparatorChar) is [not ("bin" or "obj" or ""), ..] parts
            && !parts[..^1].Any(part => part.StartsWith('.') || part.EndsWith(':'));
}

/// <summary>A file as the editor has it, saved or not.</summary>
internal sealed record Document(string Uri, SourceText Text, int? Version, Unit Unit);

/// <summary>All that one check of a unit reads.</summary>
/// <param name="Problems">The files that could not be read, and what is wrong with the project file.</param>
internal sealed record Inputs(IReadOnlyList<SourceText> Sources, CompilationOptions Options, IReadOnlyList<Diagnostic> Problems);

/// <summary>A finished check, with the documents as they were when it began.</summary>
internal sealed record Check(Unit Unit, ImmutableDictionary<string, Document> Documents, Inputs Inputs, Compilation Compilation)
{
    public SemanticModel Semantics => Compilation.Semantics ?? throw new InvalidOperationException("The check kept no semantics.");

    public string UriOf(string path) => Documents.GetValueOrDefault(path)?.Uri ?? DocumentUris.FromPath(path);
}
