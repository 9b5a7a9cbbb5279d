using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Libraries;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Runtime.Linking;

namespace Gft.Compiler.Typing.Libraries;

/// <summary>The GFT libraries among a program's references, with those that they need. Whatever is wrong with one is a single GFT0005.</summary>
internal sealed class LibrarySet
{
    private readonly Rules _rules;
    private readonly DiagnosticBag _diagnostics;
    private readonly List<string> _paths;
    private readonly Dictionary<string, LibraryFile> _files = [];
    private readonly Dictionary<string, bool> _isImported = [];
    private readonly Dictionary<SourceText, LibraryFile> _owners = [];
    private readonly List<ImportedLibrary> _imported = [];
    private readonly HashSet<string> _refused = [];

    public LibrarySet(IReadOnlyList<string> references, Rules rules, DiagnosticBag diagnostics)
    {
        (_rules, _diagnostics, _paths) = (rules, diagnostics, [.. references]);
        for (int i = 0; i < _paths.Count; i++)
        {
            Open(_paths[i]);
        }

        // A library that could not be read would only be reported again, as missing.
        foreach (LibraryFile file in _refused.Count == 0 ? _files.Values.ToList() : [])
        {
            Import(file);
        }
    }

    /// <summary>The references, then the assemblies that were found beside a library that needs them.</summary>
    public IReadOnlyList<string> Paths => _paths.FindAll(path => !_refused.Contains(path));

    /// <summary>Each after those that it uses.</summary>
    public IReadOnlyList<ImportedLibrary> Imported => _imported;

    /// <summary>Drops the warnings inside libraries, and makes the errors inside each into one about the reference.</summary>
    public IEnumerable<Diagnostic> Blame(IEnumerable<Diagnostic> diagnostics)
    {
        HashSet<LibraryFile> blamed = [];
        foreach (Diagnostic item in diagnostics)
        {
            if (item.Code == Code.PastLimit || !_owners.TryGetValue(item.Span.Source, out LibraryFile? owner))
            {
                yield return item.WithHelp(_imported.Count > 0 && ConfusesNamesakes(item) ? "these are two assemblies' own copies of one type; see the limits in docs/libraries.md" : null);
            }
            else if (item.Severity == Severity.Error && blamed.Add(owner))
            {
                yield return Refusal(owner.Path, $"the code that it carries does not check here: {item.Span}: {item.Message}")
                    .WithHelp("reference every assembly that the library was compiled against, or compile it again");
            }
        }
    }

    /// <summary>Refuses each library whose assembly does not hold what typing its source has led the program to expect.</summary>
    public IEnumerable<Diagnostic> Verify(Linkage linkage)
    {
        foreach (Exports exports in linkage.Imported)
        {
            LibraryFile file = _files[exports.Library ?? ""];
            LinkTable expected = new("", [], [.. new ExportTable(exports, file.Name).Requirements(_ => true)]);
            if (expected.FirstMissingFrom(file.Name, LinkTable.Parse(file.Metadata.Links)) is { } name)
            {
                yield return Refusal(file.Path, $"`{name}` is not laid out in it as this gftc and these references would lay it out; compile the library again");
            }
        }
    }

    private static bool ConfusesNamesakes(Diagnostic item) =>
        item.Code == Code.TypeMismatch && item.Message.Split('`').Where((_, index) => index % 2 == 1).TakeLast(2).ToList() is [var one, var other] && one == other;

    private static Diagnostic Refusal(string path, string reason) => new(Code.UnusableReference, Span.BuiltIn, $"cannot use `{path}` as a reference: {reason}");

    private void Open(string path)
    {
        try
        {
            if (LibraryFile.Open(path) is not { } file || !_files.TryAdd(file.Name, file))
            {
                return;
            }

            foreach (string name in file.Metadata.Libraries.Concat(file.Metadata.Assemblies))
            {
                string beside = System.IO.Path.Join(System.IO.Path.GetDirectoryName(path), $"{name}.dll");
                if (!_paths.Exists(known => System.IO.Path.GetFileNameWithoutExtension(known) == name) && File.Exists(beside))
                {
                    _paths.Add(beside);
                }
            }
        }
        catch (UnusableLibraryException problem)
        {
            Refuse(path, problem.Message);
        }
    }

    private bool Import(LibraryFile file)
    {
        if (_isImported.TryGetValue(file.Name, out bool isImported))
        {
            // One that is neither imported nor refused is still being imported.
            return isImported || (_refused.Count == 0 && Refuse(file.Path, "it depends on itself"));
        }

        _isImported[file.Name] = false;
        if (file.Metadata.Rules != _rules)
        {
            return Refuse(file.Path, $"it was compiled with `--rules {file.Metadata.Rules.ToString().ToLowerInvariant()}`, and a program must have the rules of its libraries");
        }

        return _isImported[file.Name] = file.Metadata.Libraries.All(name => ImportNeeded(file, name)) && Parse(file);
    }

    private bool ImportNeeded(LibraryFile client, string name) =>
        !_files.TryGetValue(name, out LibraryFile? needed) ? Refuse(client.Path, $"it needs the GFT library `{name}`; add that with `-r`, or put {name}.dll beside it")
        : LinkTable.Parse(client.Metadata.Links).FirstMissingFrom(name, needed.Metadata.ReadLinks()) is { } changed
            ? Refuse(client.Path, $"`{changed}` in the library `{name}` has changed since `{client.Name}` was compiled; compile `{client.Name}` again")
        : Import(needed);

    private bool Parse(LibraryFile file)
    {
        LinkTable links = file.Metadata.ReadLinks();
        ImportedLibrary library = new(file.Name, file.Metadata.Libraries)
        {
            Format = file.Metadata.Format,
            Links = links,
            Provided = links.Provides.Select(entry => entry.Hash).ToHashSet(),
        };
        DiagnosticBag errors = new();
        foreach (SourceText source in file.Metadata.Files)
        {
            _owners[source] = file;
            library.Files.Add(new FileScope(GftSyntax.Parse(source, errors), FileOrigin.Imported)
            {
                Library = library,
                IsStrict = file.Metadata.IsStrict,
                Symbols = file.Metadata.Symbols,
            });
        }

        _imported.Add(library);
        return !errors.HasErrors || Refuse(file.Path, $"this gftc cannot parse the code that gftc {file.Metadata.Compiler} put in it; compile the library again");
    }

    private bool Refuse(string path, string reason)
    {
        _refused.Add(path);
        _diagnostics.Report(Refusal(path, reason), path);
        return false;
    }
}
