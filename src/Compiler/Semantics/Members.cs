using Gft.Compiler.Types;
using Gft.Compiler.Typing;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Semantics;

/// <summary>Finds what may follow a dot.</summary>
internal sealed class Members(ProgramTyper program, FileScope file)
{
    private readonly Symbols _symbols = new(program);
    private readonly DotNetSymbols _dotNet = new(program.References, file);
    private readonly RelationshipMembers _relationships = new(program, file);

    /// <summary>The members that the receiver's state and permission allow, from where it stands.</summary>
    public IEnumerable<SymbolInfo> LegalOn(Receiver receiver) =>
        DeclaredAndLegal(receiver).Concat(ChosenAndLegal(receiver)).Concat(receiver.Type is DynType ? [] : _relationships.On(receiver).Where(member => IsVisible(receiver, member)));

    /// <summary>The member of that name, legal or not; if the receiver's state has none, that of another state.</summary>
    public SymbolInfo? Find(Receiver receiver, string name) =>
        (Choices(receiver, name) is { } running ? _symbols.Chosen(running) : null)
        ?? FindDeclared(receiver, name)
        ?? _relationships.On(receiver with { Type = receiver.Type.NonNull }).FirstOrDefault(member => member.Name == name);

    /// <summary>The declarations, .NET types and namespaces directly inside a namespace.</summary>
    public IEnumerable<SymbolInfo> InNamespace(string @namespace)
    {
        string prefix = @namespace.Length == 0 ? "" : $"{@namespace}.";
        IEnumerable<SymbolInfo?> declared = program.Globals.All.Where(global => global.File.Namespace == @namespace && global.IsVisibleFrom(file)).Select(Symbols.Of);
        IEnumerable<SymbolInfo> imported = program.References.TypeNames(@namespace).Select(name => new SymbolInfo(name, SymbolKind.Class, prefix + name));
        IEnumerable<SymbolInfo> inner = program.Globals.All.SelectMany(global => global.File.Enclosing).Concat(program.References.Namespaces)
            .Concat(StandardLibrary.Namespaces.Append("Gft")).Distinct()
            .Where(name => name.Length > prefix.Length && name.StartsWith(prefix, StringComparison.Ordinal) && name.IndexOf('.', prefix.Length) < 0)
            .Select(Symbols.OfNamespace);
        return declared.OfType<SymbolInfo>().Concat(imported).Concat(inner);
    }

    private IEnumerable<SymbolInfo> DeclaredAndLegal(Receiver receiver)
    {
        if (receiver.Type.NamedClass is not { } @class)
        {
            return receiver.Namespace is { } @namespace ? InNamespace(@namespace) : _dotNet.MembersOf(receiver, _ => true);
        }

        IEnumerable<ClassSymbol> owners = Enumerable.Range(0, @class.Depth + 1).Select(@class.Ancestor)
            .Concat(@class.AllInterfaces.OfType<FixedType>().Select(type => type.Class));
        IEnumerable<string> names = owners.SelectMany(owner => program.Classes.InstanceOf(owner)?.Methods.Keys.AsEnumerable() ?? [])
            .Concat(@class.Fields.Where(field => !field.Span.IsBuiltIn).Select(field => field.Name));
        return receiver.IsTypeName ? [] : names.Distinct().Where(name => IsLegal(receiver, @class, name)).Select(name => _symbols.Member(@class, name)).OfType<SymbolInfo>();
    }

    // The methods that each possible state has, though their common class does not.
    private IEnumerable<SymbolInfo> ChosenAndLegal(Receiver receiver)
    {
        if (receiver.States?.States.First() is not { } first)
        {
            yield break;
        }

        IEnumerable<MethodSymbol> methods = Enumerable.Range(0, first.Depth + 1).SelectMany(depth => first.Ancestor(depth).OwnMethods);
        foreach (string name in methods.Select(method => method.Name).Distinct())
        {
            bool IsLegalThere(RunningMethod target) => target.Method.Owner is { } owner
                && IsLegal(receiver with { Type = receiver.Type.NarrowedTo(target.States) }, owner, name);

            if (Choices(receiver, name) is { } running && running.All(IsLegalThere) && _symbols.Chosen(running) is { } symbol)
            {
                yield return symbol;
            }
        }
    }

    private IReadOnlyList<RunningMethod>? Choices(Receiver receiver, string name) =>
        receiver is { Type: ObjectType known, States: { } states } && !program.IsMember(known.Class, name)
            ? program.Dispatch.In(states, name)
            : null;

    private SymbolInfo? FindDeclared(Receiver receiver, string name)
    {
        if (receiver.Type.NonNull.NamedClass is { } @class)
        {
            IEnumerable<ClassSymbol> others = @class is { Kind: ClassKind.State, IsObject: false } ? @class.Root.Family : [];
            return others.Prepend(@class).Select(state => _symbols.Member(state, name)).FirstOrDefault(member => member is not null);
        }

        return receiver.Namespace is { } @namespace
            ? InNamespace(@namespace).FirstOrDefault(member => member.Name == name)
            : _dotNet.MembersOf(receiver with { Type = receiver.Type.NonNull }, member => member == name).FirstOrDefault();
    }

    private static bool CanSee(BodyTyper body, bool isPrivate, ClassSymbol? owner)
    {
        static Text.Span Home(ClassSymbol @class) => (@class.Kind == ClassKind.State ? @class.Root : @class).Span;
        return !isPrivate || (body.Names.Class is { } here && owner is not null && Home(here) == Home(owner));
    }

    // The fields of a link live in a record of their own.
    private static bool IsVisible(Receiver receiver, SymbolInfo member) =>
        receiver.Type.NamedClass?.Relationship?.Declaring(member.Name)?.RecordClass?.FindField(member.Name) is not { } field
        || CanSee(receiver.Body, field.IsPrivate, field.Owner);

    // (TRinvk), for the receiver
    private static bool CanCall(Receiver receiver, Parameter? parameter, bool isStable)
    {
        bool isBorrowed = receiver.Variable is { } variable && receiver.Body.Borrows.IsBorrowed(variable);
        return (isStable || !receiver.Body.IsStable)
            && (receiver.Type is FixedType || (parameter is not null && receiver.Type.IsSubtypeOf(parameter.Incoming) && (parameter.IsConfined || !isBorrowed)));
    }

    private bool IsLegal(Receiver receiver, ClassSymbol @class, string name) => @class.FindMember(name) switch
    {
        FieldSymbol field => CanSee(receiver.Body, field.IsPrivate, field.Owner),
        MethodSymbol method => CanSee(receiver.Body, method.IsPrivate, method.Owner) && CanCall(receiver, method.Signature.Receiver, method.IsStable),
        _ => program.Classes.FindMethod(@class, name) is { Declaration.Modifiers: var modifiers } generic
            && CanSee(receiver.Body, modifiers.HasFlag(Syntax.Modifiers.Private), generic.Scope.Class)
            && CanCall(receiver, generic.Receiver, modifiers.HasFlag(Syntax.Modifiers.Stable)),
    };
}
