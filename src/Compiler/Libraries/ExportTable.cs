using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Runtime.Linking;

namespace Gft.Compiler.Libraries;

/// <summary>What a client depends on as a whole: a hierarchy, a fixed class, a function, a private method or an inlined declaration.</summary>
/// <param name="IsAlwaysRequired">If not, only a client whose code names it requires it.</param>
internal sealed record LinkUnit(LinkEntry Entry, bool IsAlwaysRequired);

/// <summary>A static method of a library, in a class of its own making.</summary>
internal sealed record StaticName(string Class, string Name);

/// <summary>
/// The CLR names and the hashes of a library's exports. The library and each client work it out separately; a hash covers every name,
/// tag, slot and signature, so equal hashes mean that the client's references find what they expect.
/// </summary>
internal sealed class ExportTable
{
    /// <summary>Ends each name that C# must not be able to write.</summary>
    public const string Hidden = "'";

    // The CLR loads no class with more than 65,535 methods.
    private const int MostMethods = 20_000;

    private readonly LinkKeys _keys;
    private readonly Dictionary<string, HashSet<string>> _typeNames = [];
    private readonly Dictionary<string, int> _staticUses = [];
    private readonly Dictionary<object, LinkUnit> _unitOf = [];

    /// <param name="name">The library's assembly.</param>
    public ExportTable(Exports exports, string name)
    {
        (Exports, Name, _keys) = (exports, name, new LinkKeys(name));

        // What is public or declared goes first, so that nothing else can take its name.
        List<ClassSymbol> tops =
        [
            .. exports.Classes.Where(@class => @class.Kind != ClassKind.State || @class.Depth == 1)
                .OrderBy(@class => (!exports.PublicClasses.Contains(@class), @class.Provenance?.Declarer != @class.Provenance?.Home, @class.TypeArguments.Count))
                .ThenBy(_keys.Of, StringComparer.Ordinal),
        ];
        tops.ForEach(top => Types[top] = ClaimType(top.Namespace, PascalCase.Of(top) + (HasFace(top) ? "" : Hidden)));
        tops.ForEach(AddClass);
        foreach ((string key, MethodSymbol function) in exports.Functions.OrderBy(each => each.Symbol.IsPrivate).ThenBy(each => each.Name, StringComparer.Ordinal))
        {
            Add(function.Name, $"function {key} {Describe(function)}", !function.IsPrivate, [function]);
        }

        bool lendsCode = exports.Inlined.Exists(each => each is { IsGeneric: true, IsPrivate: false });
        exports.Inlined.ForEach(each => Add(each.Name.Split(' ')[0], $"inlined {each.Name} {each.Text}", !each.IsPrivate || lendsCode, []));
    }

    public Exports Exports { get; }

    public string Name { get; }

    /// <summary>The name of the class for each root, fixed class and interface, in its own namespace.</summary>
    public Dictionary<ClassSymbol, string> Types { get; } = [];

    /// <summary>The functions, initialisers and methods of states.</summary>
    public Dictionary<MethodSymbol, StaticName> Statics { get; } = [];

    public List<LinkUnit> Units { get; } = [];

    /// <summary>Whether C# can name the class.</summary>
    public bool HasFace(ClassSymbol top) => top.Origin is ClassOrigin.Declared or ClassOrigin.Relationship && Exports.PublicClasses.Contains(top);

    /// <param name="export">A key of <see cref="Types"/> or of <see cref="Statics"/>.</param>
    public LinkUnit UnitOf(object export) => _unitOf[export];

    public string ClaimType(string @namespace, string name)
    {
        _typeNames.TryAdd(@namespace, []);
        return PascalCase.Claim(name, _typeNames[@namespace]);
    }

    private void AddClass(ClassSymbol top)
    {
        bool isState = top.Kind == ClassKind.State;
        List<ClassSymbol> members = isState ? [.. top.Family] : [top];
        List<string> lines = [$"class {top.Namespace}.{Types[top]}"];
        List<object> parts = [top];
        foreach (ClassSymbol @class in members)
        {
            string parents = string.Join(",", @class.Interfaces.Select(_keys.Of).Prepend(@class.Parent is { } parent ? _keys.Of(parent) : ""));
            lines.Add($"{_keys.Of(@class)} {@class.Kind} {@class.IsAbstract} {@class.IsTransient} : {parents}");
            if (@class.Relationship is { } links)
            {
                // A client's `rem` releases the ends of the sub-relationships too.
                lines.AddRange(new[] { links.From, links.To }.Select(end => $"{end.Multiplicity} {_keys.Of(end.Class)}").Concat(@class.Family.Select(_keys.Of)));
            }

            foreach (FieldSymbol field in @class.OwnFields)
            {
                MethodSymbol? initializer = Exports.Initializers.GetValueOrDefault(field);
                parts.AddRange(initializer is null ? [] : [initializer]);
                lines.Add($"{field.Name} {field.IsPrivate} {_keys.Of(field.Type)} = {(initializer is null ? Exports.Literals.GetValueOrDefault(field) : Describe(initializer))}");
            }

            // A subclass in a client could override any method of a fixed class by accident, so there the private ones count too.
            foreach (MethodSymbol method in @class.OwnMethods.Where(method => !(isState && method.IsPrivate)).OrderBy(method => method.Name, StringComparer.Ordinal))
            {
                parts.Add(method);
                lines.Add($"{method.Name} {Describe(method)}");
            }
        }

        Add(top.Name, string.Join('\n', lines), Exports.PublicClasses.Contains(top), parts);
        foreach (IGrouping<string, MethodSymbol> namesakes in members.SelectMany(@class => @class.OwnMethods).Where(method => isState && method.IsPrivate).GroupBy(method => method.Name))
        {
            Add(namesakes.First().QualifiedName, $"private {_keys.Of(top)} {namesakes.Key} {string.Join('\n', namesakes.Select(Describe))}", false, namesakes);
        }
    }

    private string Describe(MethodSymbol method)
    {
        if (method.IsAbstract || method.Owner is { Kind: not ClassKind.State })
        {
            return _keys.Of(method);
        }

        int earlier = _staticUses.GetValueOrDefault(method.QualifiedName);
        _staticUses[method.QualifiedName] = earlier + 1;
        StaticName name = Statics[method] = new($"<Exports>{Statics.Count / MostMethods}", earlier == 0 ? method.QualifiedName : $"{method.QualifiedName}#{earlier}");
        return $"{_keys.Of(method)} as {name.Class}::{name.Name}";
    }

    private void Add(string label, string description, bool isAlwaysRequired, IEnumerable<object> parts)
    {
        Units.Add(new LinkUnit(new LinkEntry(Name, label, LinkKeys.Hash(description)), isAlwaysRequired));
        foreach (object part in parts)
        {
            _unitOf[part] = Units[^1];
        }
    }
}
