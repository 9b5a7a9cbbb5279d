using Gft.Compiler.Syntax;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Semantics;

/// <summary>Lists what may be written at a probe, nearest names first.</summary>
internal sealed class Completer(ProgramTyper program, Observations seen, FileScope file)
{
    private const string TypeWords = "bool byte char double Dyn full int long none pure set shared string void";
    private const string CodeWords = "assert break catch continue else empty false finally for foreach hold if in is let match new null return super throw true try var when while";
    private const string DeclarationWords = "abstract borrowed class const extends fixed interface many namespace once one private protected public relationship stable transient using";

    private readonly Members _members = new(program, file);

    public List<SymbolInfo> Complete(CompletionProbe probe) =>
        [.. Candidates(probe).Where(symbol => symbol.Name.Length > 0 && symbol.Name != probe.Name.Text && symbol.Declaration != probe.Name).DistinctBy(symbol => symbol.Name)];

    private static IEnumerable<SymbolInfo> Keywords(string words) => words.Split(' ').Select(word => new SymbolInfo(word, SymbolKind.Keyword, ""));

    private static bool IsType(SymbolInfo symbol) => symbol.Kind is not (SymbolKind.Function or SymbolKind.Constant);

    private IEnumerable<SymbolInfo> Candidates(CompletionProbe probe)
    {
        Expression? target = SemanticModel.CodeOf(file.Syntax).Select(node => node switch
        {
            MemberExpression member when member.Name.Span == probe.Name => member.Target,
            LinksExpression links when links.Name.Span == probe.Name => links.Target,
            UpdateExpression update when update.Class.Name.Span == probe.Name => update.Target,
            _ => null,
        }).FirstOrDefault(expression => expression is not null);
        Receiver? receiver = target is null ? null : seen.Expressions.GetValueOrDefault(target.Span);
        return probe.Before switch
        {
            "." when target is SuperExpression => Inherited(),
            "." when receiver is not null => _members.LegalOn(receiver),
            "." => probe.Qualifier is { } written && program.Names.FindNamespace(written, file) is { } @namespace ? _members.InNamespace(@namespace).Where(IsType) : [],
            "::" => new RelationshipMembers(program, file).From(receiver?.Type ?? GftType.Dyn, givesLinks: true),
            "<-" => Targets(receiver),
            "using" => _members.InNamespace("").Where(symbol => symbol.Kind == SymbolKind.Namespace),
            "new" or "is" or "extends" => Globals().Where(IsType),
            _ => Unqualified(probe),
        };

        IEnumerable<SymbolInfo> Inherited() =>
            seen.Starts.Where(start => start.Key.Contains(probe.Name)).Select(start => start.Value.This).LastOrDefault() is { Body.Names.Class.Parent: { } parent } self
                ? _members.LegalOn(self with { Type = self.Type is FixedType ? new FixedType(parent) : self.Type.WithClass(parent) }).Where(member => member.Kind == SymbolKind.Method)
                : [];
    }

    // (TRupdate)
    private IEnumerable<SymbolInfo> Targets(Receiver? receiver)
    {
        bool IsAllowed(ClassTemplate state) => receiver?.Type is not ObjectType known
            || (known.Permission.CanWrite && (known.Guarantee.IsObject || state.Instances.Values.Any(instance => instance.IsSubclassOf(known.Guarantee))));
        return program.Globals.All.OfType<ClassTemplate>()
            .Where(state => state.Kind == ClassKind.State && !state.Declaration.Modifiers.HasFlag(Modifiers.Abstract) && IsAllowed(state))
            .Where(state => program.Globals.Find(state.Name, file, isType: true) == state)
            .Select(Symbols.Of).OfType<SymbolInfo>();
    }

    private IEnumerable<SymbolInfo> Unqualified(CompletionProbe probe)
    {
        Point? point = seen.Names.GetValueOrDefault(probe.Name);
        bool isBeingDeclared = point?.Find(probe.Name.Text) is not null
            || file.Syntax.Declarations.SelectMany(declaration => Outline.MembersOf(declaration).Prepend(declaration)).Any(declaration => declaration.Name.Span == probe.Name);
        if (isBeingDeclared)
        {
            return [];
        }

        NameScope? scope = point?.Body.Names ?? seen.Types.GetValueOrDefault(probe.Name).Scope;
        IEnumerable<SymbolInfo> typeParameters = scope?.TypeArguments.Keys.Select(name => new SymbolInfo(name, SymbolKind.TypeParameter, name)) ?? [];
        if (point is null)
        {
            return [.. typeParameters, .. Globals().Where(IsType), .. Keywords($"{TypeWords} {DeclarationWords} var")];
        }

        IEnumerable<SymbolInfo> locals = point.Scope.Names.OrderBy(entry => entry.Key, StringComparer.Ordinal).Select(entry => Variables.Describe(entry.Value.Variable, point, seen));

        // A bare name reaches only the members of the class that the method is written in.
        IEnumerable<SymbolInfo> members = point is { This: { } self, Body.Names.Class: { } owner } ? _members.LegalOn(self).Where(member => program.IsMember(owner, member.Name)) : [];
        string words = $"{TypeWords} {CodeWords}{(point.Body.Names.Class is null ? $" {DeclarationWords}" : "")}";
        return [.. locals, .. members, .. typeParameters, .. Globals(), .. Symbols.BuiltInFunctions, .. Keywords(words)];
    }

    private IEnumerable<SymbolInfo> Globals() =>
        file.Enclosing.SelectMany(_members.InNamespace).Concat(file.Usings.SelectMany(_members.InNamespace).Where(symbol => symbol.Kind != SymbolKind.Namespace));
}
