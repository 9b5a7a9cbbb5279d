using Gft.Compiler.Syntax;
using Gft.Compiler.Types;
using Gft.Compiler.Typing;
using Gft.Compiler.Typing.Declarations;
using Gft.Compiler.Typing.Relationships;

namespace Gft.Compiler.Semantics;

/// <summary>Describes the members that relationships bring: their operations, the parts of a link, navigation, and those of sets.</summary>
internal sealed class RelationshipMembers(ProgramTyper program, FileScope file)
{
    public IEnumerable<SymbolInfo> On(Receiver receiver)
    {
        RelationshipSymbol? own = receiver.Type.NamedClass?.Relationship;
        if (receiver.IsTypeName)
        {
            return own is null ? [] : Operations(own);
        }

        return receiver.Type is SetType set ? OfSet(set) : [.. own is null ? [] : OfLink(own), .. From(receiver.Type, givesLinks: false)];
    }

    /// <summary>What may follow <c>e.</c>, or with <paramref name="givesLinks"/> <c>e::</c>. Any state of the source's hierarchy can be asked.</summary>
    public IEnumerable<SymbolInfo> From(GftType type, bool givesLinks)
    {
        bool IsSource(ClassSymbol end) => type is DynType || type.NamedClass?.IsSubclassOf(end.Kind == ClassKind.State ? end.Root : end) == true;
        return program.Relationships.All
            .Where(each => IsSource(each.From.Class) && program.Relationships.Find(new Identifier(each.Class.Span, each.Class.Name), file) == each)
            .Select(each => new SymbolInfo($"{each}", SymbolKind.Relationship, givesLinks ? $"set<{each}> {each.From.Class}::{each}" : $"set<{each.To.Class}> {each.From.Class}.{each}")
            {
                Declaration = each.Class.Span,
                Documentation = each.Class.Documentation,
            });
    }

    private static IEnumerable<SymbolInfo> Operations(RelationshipSymbol relationship)
    {
        (ClassSymbol from, ClassSymbol to) = (relationship.From.Class, relationship.To.Class);
        SymbolInfo Operation(string result, string name, string parameters, string note) =>
            new(name, SymbolKind.Method, $"{result} {relationship}.{name}({parameters})") { Declaration = relationship.Class.Span, Notes = [note] };
        return
        [
            Operation($"{relationship}", "add", $"{relationship.From.Type} from, {relationship.To.Type} to", "Links the two, unless they are linked already, and gives the link."),
            Operation($"{relationship}?", "rem", $"{from} from, {to} to", "Removes the link between the two and gives it; null if there is none."),
            Operation($"set<{from}>", "sources", $"{to} to", "The objects that are linked to this one."),
        ];
    }

    private static IEnumerable<SymbolInfo> OfLink(RelationshipSymbol relationship)
    {
        SymbolInfo End(string name, RelationshipEnd end) => new(name, SymbolKind.Property, $"{end.Seen} {relationship}.{name}")
        {
            Declaration = relationship.Class.Span,
            Notes = end.Seen is DynType ? [$"An object in the state `{end.Class}`, with no permission: using it at that type is a check."] : [],
        };
        return relationship.Chain.SelectMany(level => level.RecordClass?.OwnFields ?? []).Select(Symbols.Of)
            .Concat([End(RelationshipRules.From, relationship.From), End(RelationshipRules.To, relationship.To)]);
    }

    private static IEnumerable<SymbolInfo> OfSet(SetType set) =>
        [new("Count", SymbolKind.Property, $"int {set}.Count"), new("Contains", SymbolKind.Method, $"bool {set}.Contains(element)")];
}
