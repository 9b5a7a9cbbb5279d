using System.Security.Cryptography;
using System.Text;
using Gft.Compiler.Text;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Metadata;

/// <summary>The source files as the PDB lists them. A debugger compares each checksum with the file before it sets a breakpoint.</summary>
internal sealed class SourceDocuments(EmitOptions options)
{
    private readonly Dictionary<SourceText, Document> _documents = [];
    private readonly HashSet<SourceText> _own = [.. options.Sources];
    private readonly HashSet<string> _names = [.. options.Sources.Select(source => source.MappedPath)];
    private readonly HashSet<string> _embedded = [.. options.Output.EmbeddedSources];

    public Document Of(SourceText source)
    {
        if (!_documents.TryGetValue(source, out Document? document))
        {
            _documents[source] = document = Describe(source);
        }

        return document;
    }

    private Document Describe(SourceText source)
    {
        // Code from a library's text, or the standard library's, has no file that a debugger could find.
        bool isCarried = _own.Count > 0 && !_own.Contains(source);
        byte[] bytes = source.SavedBytes ?? Encoding.UTF8.GetBytes(source.Text);
        Document document = new(isCarried ? FreeName(source.Path) : source.MappedPath)
        {
            Language = PdbImage.StandIn,
            HashAlgorithm = DocumentHashAlgorithm.SHA256,
            Hash = SHA256.HashData(bytes),
        };
        if (isCarried || _embedded.Contains(source.Path))
        {
            // The compressor is a native library, which a plain compile should not have to load.
            document.CustomDebugInformations.Add(new EmbeddedSourceDebugInformation(bytes, compress: !isCarried));
        }

        return document;
    }

    // A PDB has one document of each name, and a library may have a file that is named like another.
    private string FreeName(string path)
    {
        string name = path;
        for (int copy = 2; !_names.Add(name); copy++)
        {
            name = $"{Path.ChangeExtension(path, null)}~{copy}{Path.GetExtension(path)}";
        }

        return name;
    }
}
