using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;
using Gft.Runtime.Relationships;

namespace Gft.Compiler.Typing.Relationships;

/// <summary>Turns relationship declarations into fixed classes with hidden fields.</summary>
internal sealed class RelationshipTable(ProgramTyper program)
{
    public const string SetTypeName = "set";

    private readonly List<RelationshipSymbol> _all = [];
    private readonly List<(ClassTemplate Template, RelationshipDeclaration Declaration)> _declared = [];

    /// <summary>Parents first.</summary>
    public IReadOnlyList<RelationshipSymbol> All => _all;

    public ImportedType RuntimeType(string name) => program.References.Required(ReferenceSet.RelationshipStore, name);

    public SetType SetOf(ClassSymbol? element) => new(element, RuntimeType("Set"));

    public GftType SetOf(GftType element, Span use)
    {
        if (element is not ErrorType && (element.NamedClass is not { } @class || (element is ObjectType && element != ObjectType.Owning(@class))))
        {
            program.Diagnostics.Report(Code.BadTypeArguments, use, $"a set cannot hold `{element}`", "a set holds objects, and no permission on them: write a class or a relationship");
            return GftType.Error;
        }

        return element is ErrorType ? element : SetOf(element.NamedClass);
    }

    /// <summary>The class of the relationship's instances, with its methods but none of its fields.</summary>
    public ClassTemplate Declare(RelationshipDeclaration declaration, FileScope file)
    {
        List<NamedTypeSyntax> bases = declaration.Parent is { } parent and not { Parts: [{ Text: "Relation" }] } ? [parent] : [];
        ClassDeclaration @class = new(declaration.Span, declaration.Modifiers | Modifiers.Fixed, declaration.Name, false, [], bases, [], declaration.Methods)
        {
            Documentation = declaration.Documentation,
        };
        ClassTemplate template = new(@class, file) { Origin = ClassOrigin.Relationship };
        _declared.Add((template, declaration));
        return template;
    }

    /// <summary>Resolves the ends and adds the hidden fields, once every class is declared.</summary>
    public void Complete()
    {
        List<(ClassSymbol Class, RelationshipDeclaration Declaration, NameScope Scope)> classes = [];
        foreach ((ClassTemplate template, RelationshipDeclaration declaration) in _declared)
        {
            if (program.Classes.Instantiate(template, TypeList.Empty, declaration.Name.Span) is { } @class)
            {
                classes.Add((@class, declaration, new NameScope(template.File)));
            }
        }

        _declared.Clear();
        foreach ((ClassSymbol @class, RelationshipDeclaration declaration, NameScope scope) in classes.OrderBy(entry => entry.Class.Depth))
        {
            Complete(@class, declaration, scope);
        }

        RelationshipRules rules = new(program);
        foreach ((ClassSymbol @class, RelationshipDeclaration declaration, _) in classes)
        {
            rules.Check(@class, declaration);
        }
    }

    /// <summary>
    /// The name under which the run time keeps a relationship's links. Private ones can share a full name, and get a mark after it.
    /// In a library the first has none, since its clients may have compiled in the generic code that uses it.
    /// </summary>
    public string KeyOf(RelationshipSymbol relationship)
    {
        ClassSymbol @class = relationship.Class;
        string name = FileScope.Dotted(@class.Namespace, @class.Name);
        if (!@class.IsPrivate)
        {
            return name;
        }

        List<ClassSymbol> namesakes = [.. _all.Select(each => each.Class).Where(other => IsNamesake(other, @class))];
        int position = namesakes.IndexOf(@class);
        if (@class.Provenance is not { IsClosed: true })
        {
            return $"{name}{Links.KeyMark}program {position}";
        }

        bool ownsName = position == 0 && namesakes.TrueForAll(other => other.IsPrivate);
        return ownsName ? name : $"{name}{Links.KeyMark}{position}";
    }

    /// <summary>The relationship that a name means in a file, if any.</summary>
    public RelationshipSymbol? Find(Identifier name, FileScope file) =>
        _all.Count > 0 && program.Globals.Find(name, file, isType: true) is ClassTemplate template ? template.Instances.GetValueOrDefault(TypeList.Empty)?.Relationship : null;

    /// <summary>Whether the name is an end or a field of the relationship whose class this is.</summary>
    public static bool IsMember(ClassSymbol @class, string name) =>
        @class.Relationship is { } relationship && (name is RelationshipRules.From or RelationshipRules.To || relationship.Declaring(name) is not null);

    private static bool IsNamesake(ClassSymbol one, ClassSymbol other) =>
        (one.Namespace, one.Name, one.Provenance?.Home) == (other.Namespace, other.Name, other.Provenance?.Home);

    private void Complete(ClassSymbol @class, RelationshipDeclaration declaration, NameScope scope)
    {
        RelationshipSymbol? parent = @class.Parent?.Relationship;
        (RelationshipEnd? from, RelationshipEnd? to) = (End(declaration.From, scope), End(declaration.To, scope));
        if (from is null || to is null || (@class.Parent is not null && parent is null))
        {
            program.Classes.InstanceOf(@class)?.Template.HasUnknownParent = true;
            return;
        }

        FieldSymbol Hidden(string name, GftType type)
        {
            FieldSymbol field = new($"{name} of {@class}", @class, type, Span.BuiltIn) { IsPrivate = true };
            @class.Add(field);
            return field;
        }

        RelationshipEnd Pinned(RelationshipEnd end, string name) =>
            end.Type.ObjectPart is { Permission.IsNone: false } ? end with { Pin = Hidden(name, end.Type.OrNull()) } : end;

        FieldSymbol node = parent?.Node ?? Hidden("link", RuntimeType("Link"));
        @class.Relationship = new RelationshipSymbol(@class, parent, Pinned(from, RelationshipRules.From), Pinned(to, RelationshipRules.To), node)
        {
            Record = RecordOf(declaration, scope.File) is { } record ? Hidden("fields", new FixedType(record)) : null,
        };
        _all.Add(@class.Relationship);
    }

    private RelationshipEnd? End(RelationshipEndSyntax syntax, NameScope scope)
    {
        GftType type = program.Types.Resolve(syntax.Type, scope);
        if (type.NamedClass is { Kind: not ClassKind.Interface } @class)
        {
            @class.Root.IsRelationshipEnd = true;
            return new RelationshipEnd(@class, syntax.IsOne, syntax.Bound);
        }

        if (type is not ErrorType)
        {
            program.Diagnostics.Report(Code.IllFormedRelationship, syntax.Type.Span, $"`{type}` cannot be an end of a relationship", "an end is a state, a fixed class or a relationship");
        }

        return null;
    }

    // It shares the relationship's name and place, and so its private members.
    private ClassSymbol? RecordOf(RelationshipDeclaration declaration, FileScope file)
    {
        ClassDeclaration record = new(declaration.Span, Modifiers.Fixed | Modifiers.Private, declaration.Name, false, [], [], declaration.Fields, []);
        return declaration.Fields.Count == 0
            ? null
            : program.Classes.Instantiate(new ClassTemplate(record, file) { Origin = ClassOrigin.RelationshipFields }, TypeList.Empty, declaration.Name.Span);
    }
}
