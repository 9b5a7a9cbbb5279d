using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Runtime.Linking;

namespace Gft.Compiler.Libraries;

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
            Add(function.Name, inFirstFormat => $"function {key} {Describe(function, inFirstFormat)}", !function.IsPrivate, [function]);
        }

        bool lendsCode = exports.Inlined.Exists(each => each is { IsGeneric: true, IsPrivate: false });
        exports.Inlined.ForEach(each => Add(each.Name.Split(' ')[0], _ => $"inlined {each.Name} {each.Text}", !each.IsPrivate || lendsCode, []));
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

    /// <summary>What a client of an imported library needs to find in it, if it uses those of the units that are optional.</summary>
    public IEnumerable<LinkEntry> Requirements(Func<LinkUnit, bool> isUsed) =>
        Units.Where(unit => unit.IsAlwaysRequired || isUsed(unit)).SelectMany(unit => unit.RequiredOf(Exports.Format));

    private void AddClass(ClassSymbol top)
    {
        bool isState = top.Kind == ClassKind.State;
        List<ClassSymbol> members = isState ? [.. top.Family] : [top];
        List<MethodSymbol> methods = [.. members.SelectMany(@class => @class.OwnMethods).Where(method => !method.IsAddition)];

        // A subclass in a client could override any method of a fixed class by accident, so there the private ones count too.
        List<MethodSymbol> apart = methods.FindAll(method => isState && method.IsPrivate);
        List<MethodSymbol> together = [.. methods.Except(apart)];
        ILookup<ClassSymbol?, MethodSymbol> byOwner = together.OrderBy(method => method.Name, StringComparer.Ordinal).ToLookup(method => method.Owner);
        IEnumerable<MethodSymbol> initializers = members.SelectMany(@class => @class.OwnFields).Select(Exports.Initializers.GetValueOrDefault).OfType<MethodSymbol>();
        string DescribeAll(bool inFirstFormat) =>
            string.Join('\n', members.SelectMany(@class => Describe(@class, byOwner[@class], inFirstFormat)).Prepend($"class {top.Namespace}.{Types[top]}"));

        _unitOf[top] = Add(top.Name, DescribeAll, Exports.PublicClasses.Contains(top), [.. together, .. initializers]);
        foreach (IGrouping<string, MethodSymbol> namesakes in apart.GroupBy(method => method.Name))
        {
            string DescribeNamesakes(bool inFirstFormat)
            {
                IEnumerable<string> each = namesakes.Where(method => Has(method, inFirstFormat)).Select(method => Describe(method, inFirstFormat));
                return $"private {_keys.Of(top)} {namesakes.Key} {string.Join('\n', each)}";
            }


            Add(namesakes.First().QualifiedName, DescribeNamesakes, isAlwaysRequired: false, [.. namesakes]);
        }
    }

    private List<string> Describe(ClassSymbol @class, IEnumerable<MethodSymbol> methods, bool inFirstFormat)
    {
        string parents = string.Join(",", @class.Interfaces.Select(_keys.Of).Prepend(@class.Parent is { } parent ? _keys.Of(parent) : ""));
        List<string> lines = [$"{_keys.Of(@class)} {@class.Kind} {@class.IsAbstract} {@class.IsTransient} : {parents}"];
        if (@class.IsProtected)
        {
            lines.Add("protected");
        }

        if (@class.Relationship is { } links)
        {
            // A client's `rem` releases the ends of the sub-relationships too.
            lines.AddRange(new[] { links.From, links.To }.Select(end => $"{end.Multiplicity} {_keys.Of(end.Class)}"));
            lines.AddRange(@class.Family.Select(_keys.Of));
        }

        foreach (FieldSymbol field in @class.OwnFields)
        {
            MethodSymbol? initializer = Exports.Initializers.GetValueOrDefault(field);
            string? value = initializer is not null && Has(initializer, inFirstFormat)
                ? Describe(initializer, inFirstFormat)
                : Exports.Literals.GetValueOrDefault(field);
            lines.Add($"{field.Name} {field.IsPrivate} {_keys.Of(field.Type)} = {value}");
        }

        IEnumerable<MethodSymbol> present = methods.Where(method => Has(method, inFirstFormat));
        lines.AddRange(present.Select(method => $"{method.Name} {Describe(method, inFirstFormat)}"));
        return lines;
    }

    private string Describe(MethodSymbol method, bool inFirstFormat)
    {
        InferredReceiver? receiver = Exports.Receivers.GetValueOrDefault(method);
        Signature signature = receiver?.With(inFirstFormat ? receiver.InFirstFormat : default) ?? method.Signature;
        string key = _keys.Of(method, signature);
        if (method.IsAbstract || method.Owner is { Kind: not ClassKind.State })
        {
            return key;
        }

        StaticName name = StaticNameOf(method);
        return $"{key} as {name.Class}::{name.Name}";
    }

    private bool Has(MethodSymbol method, bool inFirstFormat) => !inFirstFormat || !Exports.BeyondFirstFormat.Contains(method);

    private StaticName StaticNameOf(MethodSymbol method)
    {
        if (!Statics.TryGetValue(method, out StaticName? name))
        {
            int earlier = _staticUses.GetValueOrDefault(method.QualifiedName);
            _staticUses[method.QualifiedName] = earlier + 1;
            string suffix = earlier == 0 ? "" : $"#{earlier}";
            Statics[method] = name = new StaticName($"<Exports>{Statics.Count / MostMethods}", method.QualifiedName + suffix);
        }

        return name;
    }

    /// <param name="describe">Is told whether to describe the unit as format 1 does.</param>
    private LinkUnit Add(string label, Func<bool, string> describe, bool isAlwaysRequired, IReadOnlyList<MethodSymbol> methods)
    {
        List<InferredReceiver> receivers = [.. methods.Select(Exports.Receivers.GetValueOrDefault).OfType<InferredReceiver>()];
        LinkEntry declared = new(Name, label, LinkKeys.Hash(describe(false)));
        bool differs = receivers.Count > 0 || methods.Any(Exports.BeyondFirstFormat.Contains);
        LinkEntry first = differs ? declared with { Hash = LinkKeys.Hash(describe(true)) } : declared;
        LinkUnit unit = new(declared, first)
        {
            IsAlwaysRequired = isAlwaysRequired,
            Facts = [.. receivers.SelectMany(each => _keys.HashesOf(each.Method, each.Facts)).Select(hash => declared with { Hash = hash })],
            ServesFirstFormat = receivers.TrueForAll(each => !Has(each.Method, inFirstFormat: true) || each.Facts.Implies(each.InFirstFormat)),
        };
        Units.Add(unit);
        foreach (MethodSymbol method in methods)
        {
            _unitOf[method] = unit;
        }

        return unit;
    }
}
