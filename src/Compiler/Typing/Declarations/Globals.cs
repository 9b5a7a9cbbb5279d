using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Finds top-level declarations by name. Types are named apart from functions and constants.</summary>
internal sealed class Globals(ProgramTyper program)
{
    private readonly Dictionary<(string Namespace, string Name, bool IsType), List<Global>> _byName = [];
    private readonly HashSet<string> _namespaces = [];
    private readonly List<Global> _all = [];

    /// <summary>In the order of the files and their text.</summary>
    public IReadOnlyList<Global> All => _all;

    /// <summary>Whether the program has a function of its own that hides the built-in <c>print</c>.</summary>
    public bool DeclaresPrint { get; private set; }

    public bool IsNamespace(string name) => _namespaces.Contains(name);

    public void Declare(FileScope file)
    {
        _namespaces.UnionWith(file.Enclosing);
        foreach (Declaration declaration in file.Syntax.Declarations)
        {
            switch (declaration)
            {
                case ClassDeclaration { Name.Text: "Object" } when file.Namespace.Length == 0:
                    program.Diagnostics.Report(Code.DeclaredTwice, declaration.Name.Span, "`Object` is built in, and cannot be declared again");
                    break;
                case ClassDeclaration @class:
                    Add(new ClassTemplate(@class, file));
                    break;
                case MethodDeclaration function:
                    Add(new FunctionGlobal(function, file));
                    break;
                case ConstDeclaration constant:
                    Add(new ConstantGlobal(constant, file));
                    break;
                case RelationshipDeclaration relationship:
                    Add(program.Relationships.Declare(relationship, file));
                    break;
                default:
                    throw SyntaxTree.Unknown(declaration);
            }
        }
    }

    /// <summary>Takes back the declarations of a file.</summary>
    public void Forget(FileScope file)
    {
        foreach (List<Global> globals in _byName.Values.Append(_all))
        {
            globals.RemoveAll(global => global.File == file);
        }
    }

    /// <summary>Looks in the file's namespace, then outwards, then in the namespaces that it uses.</summary>
    public Global? Find(Identifier name, FileScope file, bool isType)
    {
        foreach (string @namespace in file.Enclosing)
        {
            if (Visible(@namespace, name, file, isType) is { } near)
            {
                return near;
            }
        }

        List<Global> used = [.. file.Usings.Select(@namespace => Visible(@namespace, name, file, isType)).OfType<Global>()];
        if (used.Count > 1)
        {
            program.Diagnostics.Report(
                Code.Ambiguous, name.Span, $"`{name.Text}` could be `{used[0].FullName}` or `{used[1].FullName}`", "write the one that you mean in full");
        }

        return used.FirstOrDefault();
    }

    /// <summary>A file's own assembly hides the libraries, which hide the standard library.</summary>
    public Global? Visible(string @namespace, Identifier name, FileScope file, bool isType)
    {
        List<Global> found = _byName.GetValueOrDefault((@namespace, name.Text, isType))?.FindAll(global => global.IsVisibleFrom(file)) ?? [];
        if (found.Find(global => (global.File.Origin, global.File.Library) == (file.Origin, file.Library)) is { } own)
        {
            return own;
        }

        List<Global> imported = found.FindAll(global => global.File.Origin == FileOrigin.Imported);
        if (imported is [{ File.Library: { } first }, { File.Library: { } second }, ..])
        {
            program.Diagnostics.Report(
                Code.Ambiguous, name.Span, $"the libraries `{first.Name}` and `{second.Name}` both declare `{imported[0].FullName}`", "give each library a namespace of its own");
        }

        return imported.Concat(found).FirstOrDefault();
    }

    /// <summary>The error for a name that nothing visible declares, with the likeliest cure.</summary>
    public Diagnostic Unknown(Identifier name, FileScope file, string what, IEnumerable<string> nearby)
    {
        Global? elsewhere = _all.Find(global => global.Name.Text == name.Text && global is ClassTemplate == (what == "type"));
        if (elsewhere is not null && !elsewhere.IsVisibleFrom(file))
        {
            return new Diagnostic(Code.Private, name.Span, $"`{name.Text}` is private to its file").WithLabel(elsewhere.Name.Span, "declared here");
        }

        IEnumerable<string> candidates = nearby.Concat(_all.Where(global => global.IsVisibleFrom(file)).Select(global => global.Name.Text));
        string? help = elsewhere is not null ? $"add `using {elsewhere.File.Namespace};`"
            : _all.Exists(global => global is ClassTemplate && global.Name.Text == name.Text) ? $"`{name.Text}` is a class; make an object with `new {name.Text}(…)`"
            : Spelling.Suggest(name.Text, candidates);
        return new Diagnostic(Code.UnknownName, name.Span, $"there is no {what} named `{name.Text}`").WithHelp(help);
    }

    private void Add(Global global)
    {
        (string, string, bool) key = (global.File.Namespace, global.Name.Text, global is ClassTemplate);
        if (!_byName.TryGetValue(key, out List<Global>? namesakes))
        {
            _byName[key] = namesakes = [];
        }

        Global? clash = namesakes.Find(other => (other.File.Origin, other.File.Library) == (global.File.Origin, global.File.Library) && (other.IsVisibleFrom(global.File) || !global.IsPrivate));
        if (clash is not null)
        {
            program.ReportDuplicate(global.Name, clash.Name.Span, global is FunctionGlobal ? "functions are not overloaded; give one another name" : null);
            return;
        }

        namesakes.Add(global);
        _all.Add(global);
        DeclaresPrint |= global is FunctionGlobal { Name.Text: "print" };
    }
}
