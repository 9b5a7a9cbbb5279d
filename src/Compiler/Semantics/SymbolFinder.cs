using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Semantics;

/// <summary>Finds what the word at a place stands for, looking it up as typing did there.</summary>
internal sealed class SymbolFinder(ProgramTyper program, Observations seen, FileScope file)
{
    private readonly Symbols _symbols = new(program);
    private readonly Members _members = new(program, file);

    public SymbolUse? Find(int offset)
    {
        Span word = CompletionProbe.WordAt(file.Syntax.Span.Source, offset);
        return word.End > word.Start && (Declared(word) ?? Used(word) ?? Local(word) ?? Type(word)) is { } symbol ? new SymbolUse(word, symbol) : null;
    }

    private SymbolInfo? Declared(Span word)
    {
        foreach (Declaration declaration in file.Syntax.Declarations)
        {
            Global? Global() => program.Globals.All.FirstOrDefault(global => global.Name.Span == declaration.Name.Span);
            if (declaration.Name.Span == word)
            {
                return Symbols.Of(Global()) ?? Symbols.AsWritten(declaration);
            }

            if (Outline.MembersOf(declaration).FirstOrDefault(member => member.Name.Span == word) is { } found)
            {
                // Of a generic class, the instance that has its own type parameters as arguments.
                ClassSymbol? owner = (Global() as ClassTemplate)?.Instances.Values.FirstOrDefault(
                    instance => instance.TypeArguments.All(type => type is FixedType { Class: { Origin: ClassOrigin.TypeParameter } standIn } && declaration.Span.Contains(standIn.Span)));
                SymbolInfo? symbol = owner is null ? null : _symbols.Member(owner.Relationship?.Declaring(word.Text)?.RecordClass ?? owner, word.Text);
                return symbol?.Declaration == word ? symbol : Symbols.AsWritten(found, isMember: true);
            }
        }

        return null;
    }

    private SymbolInfo? Used(Span word)
    {
        CallExpression? call = null;
        foreach (SyntaxNode node in SemanticModel.CodeOf(file.Syntax).Where(node => node.Span.Contains(word)))
        {
            switch (node)
            {
                case CallExpression outer:
                    call = outer;
                    break;
                case MemberExpression member when member.Name.Span == word:
                    return AsUsed(Member(member, ReferenceEquals(call?.Callee, member) ? call : null), member.Span);
                case LinksExpression links when links.Name.Span == word:
                    return new RelationshipMembers(program, file).From(GftType.Dyn, givesLinks: true).FirstOrDefault(relationship => relationship.Name == word.Text);
                case NameExpression name when name.Span.Start == word.Start && name.Name == word.Text:
                    SymbolInfo? named = Name(new Identifier(word, name.Name), seen.Names.GetValueOrDefault(name.Span));
                    return AsUsed(named, name.Span) ?? Type(name.Span);
            }
        }

        return null;
    }

    private SymbolInfo? AsUsed(SymbolInfo? symbol, Span use) =>
        symbol is { Kind: SymbolKind.Field } && seen.Expressions.TryGetValue(use, out Receiver? value)
            ? Variables.WithState(symbol, value)
            : symbol;

    private SymbolInfo? Member(MemberExpression member, CallExpression? call)
    {
        string name = member.Name.Text;
        if (member.Target is SuperExpression)
        {
            return seen.Names.GetValueOrDefault(member.Target.Span)?.Body.Names.Class?.Parent is { } parent ? _symbols.Member(parent, name) : null;
        }

        return call is not null && seen.Overloads.TryGetValue((call.Span.Source, call.Span.End, name), out Interop.ClrMember? overload) ? DotNetSymbols.Of(overload)
            : seen.Expressions.TryGetValue(member.Target.Span, out Receiver? receiver) ? _members.Find(receiver, name)
            : null;
    }

    private SymbolInfo? Name(Identifier name, Point? point) =>
        (point?.Find(name.Text) is { } variable ? Variables.Describe(variable, point, seen) : null)
        ?? ImplicitMember(name.Text, point)
        ?? Symbols.Of(program.Globals.Find(name, file, isType: false) ?? program.Globals.Find(name, file, isType: true))
        ?? Symbols.BuiltInFunctions.FirstOrDefault(function => function.Name == name.Text);

    private SymbolInfo? ImplicitMember(string name, Point? point) => point?.Body.Names.Class is { } owner && program.IsMember(owner, name)
        ? (point.This is { } self ? _members.Find(self, name) : null) ?? _symbols.Member(owner, name)
        : null;

    private SymbolInfo? Local(Span word) =>
        seen.Names.TryGetValue(word, out Point? point) && point.Find(word.Text) is { } variable ? Variables.Describe(variable, point, seen) : null;

    private SymbolInfo? Type(Span name) => seen.Types.TryGetValue(name, out (NamedTypeSyntax Syntax, NameScope Scope) use) ? _symbols.Type(use.Syntax, use.Scope) : null;
}
