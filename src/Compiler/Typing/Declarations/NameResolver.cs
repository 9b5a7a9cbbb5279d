using Gft.Compiler.Diagnostics;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Finds what the name of a type or namespace stands for. A name that the program declares hides a .NET one.</summary>
internal sealed class NameResolver(ProgramTyper program)
{
    public bool IsNamespace(string name) => program.Globals.IsNamespace(name) || program.References.IsNamespace(name);

    /// <summary>The full name of the namespace that <paramref name="written"/> means in the file, if any.</summary>
    public string? FindNamespace(string written, FileScope file)
    {
        List<string> candidates = [.. file.Enclosing.Select(outer => FileScope.Dotted(outer, written))];
        return candidates.Find(program.Globals.IsNamespace) ?? candidates.Find(program.References.IsNamespace);
    }

    public Global? FindGlobal(IReadOnlyList<Identifier> parts, FileScope file, bool isType)
    {
        if (parts.Count == 1)
        {
            return program.Globals.Find(parts[0], file, isType);
        }

        string qualifier = FileScope.Dotted(parts.SkipLast(1));
        return file.Enclosing
            .Select(outer => program.Globals.Visible(FileScope.Dotted(outer, qualifier), parts[^1], file, isType))
            .FirstOrDefault(global => global is not null);
    }

    public ClassTemplate? FindTemplate(IReadOnlyList<Identifier> parts, FileScope file)
    {
        program.Observer?.LooksUpClass(parts, file);
        return FindGlobal(parts, file, isType: true) as ClassTemplate;
    }

    /// <summary>The type of that name, or null if there is none.</summary>
    /// <param name="relative">A class whose type arguments are used if the name is of a state in its family and has none of its own.</param>
    public GftType? FindType(NamedTypeSyntax syntax, NameScope scope, ClassSymbol? relative = null)
    {
        program.Observer?.LooksUpType(syntax, scope);
        bool isBare = syntax is { Parts.Count: 1, Arguments.Count: 0 };
        if (isBare && scope.TypeArguments.TryGetValue(syntax.Name.Text, out GftType? bound))
        {
            return bound;
        }

        IReadOnlyList<GftType> arguments = [.. syntax.Arguments.Select(argument => program.Types.Resolve(argument, scope))];
        if (FindTemplate(syntax.Parts, scope.File) is { } template)
        {
            IReadOnlyList<GftType>? implied = arguments.Count == 0 ? ImpliedArguments(template, relative) ?? ImpliedArguments(template, scope.Class) : null;
            return Instantiate(template, implied ?? arguments, syntax.Span);
        }

        if (syntax.Parts is [{ Text: Relationships.RelationshipTable.SetTypeName }] && arguments is [var element])
        {
            return program.Relationships.SetOf(element, syntax.Span);
        }

        GftType? builtIn = !isBare ? null : syntax.Name.Text switch
        {
            "Object" => ObjectType.Owning(program.Classes.Object),
            "char" => GftType.Char,
            "byte" => GftType.Byte,
            _ => null,
        };
        return builtIn ?? (arguments.Any(argument => argument is ErrorType) ? GftType.Error : FindDotNet(syntax, arguments, scope.File));
    }

    public IReadOnlyList<GftType>? ImpliedArguments(ClassTemplate template, ClassSymbol? relative)
    {
        for (; template.Arity > 0 && relative is not null; relative = relative.Parent)
        {
            if (program.Classes.InstanceOf(relative)?.Template.FamilyHead == template.FamilyHead)
            {
                return relative.TypeArguments;
            }
        }

        return null;
    }

    public GftType Instantiate(ClassTemplate template, IReadOnlyList<GftType> arguments, Span use)
    {
        if (arguments.Count != template.Arity)
        {
            program.Diagnostics.Report(
                new Diagnostic(Code.BadTypeArguments, use, $"`{template.Name.Text}` takes {Spelling.Count(template.Arity, "type argument")}, not {arguments.Count}")
                    .WithLabel(template.Name.Span, "declared here"));
            return GftType.Error;
        }

        return program.Classes.Instantiate(template, new TypeList(arguments), use) switch
        {
            null => GftType.Error,
            { Kind: ClassKind.State } state => ObjectType.Owning(state),
            var @class => new FixedType(@class),
        };
    }

    /// <summary>Reports why a .NET type cannot be used, if it cannot.</summary>
    public GftType Usable(GftType type, Span use)
    {
        if (type is DynType)
        {
            program.RequireGradual(use, "`object`, which is `Dyn`,");
        }

        if (program.References.WhyUnusable(type) is not { } reason)
        {
            return type;
        }

        program.Diagnostics.Report(Code.UnsupportedDotNet, use, reason);
        return GftType.Error;
    }

    private GftType? FindDotNet(NamedTypeSyntax syntax, IReadOnlyList<GftType> arguments, FileScope file)
    {
        if (FindDotNet(syntax.Parts, arguments, file) is not { } found)
        {
            return null;
        }

        GftType type = Usable(found, syntax.Span);
        new AttributeRules(program, file).Check(type, syntax.Span);
        return type;
    }

    private GftType? FindDotNet(IReadOnlyList<Identifier> parts, IReadOnlyList<GftType> arguments, FileScope file)
    {
        Identifier name = parts[^1];
        if (parts.Count > 1)
        {
            List<Identifier> outer = [.. parts.SkipLast(1)];
            if (FindNamespace(FileScope.Dotted(outer), file) is { } qualifier)
            {
                return program.References.FindType(qualifier, name.Text, arguments);
            }

            if (FindDotNet(outer, [], file) is not { } enclosing)
            {
                return null;
            }

            new AttributeRules(program, file).Check(enclosing, outer[^1].Span);
            return ReferenceSet.FindNested(enclosing, name.Text, arguments);
        }

        if (arguments.Count == 0 && program.References.FindAlias(name.Text) is { } alias)
        {
            return alias;
        }

        bool Has(string @namespace) => program.References.HasType(@namespace, name.Text, arguments.Count);
        List<string> homes = [.. file.Usings.Where(Has)];
        if (homes.Count > 1)
        {
            program.Diagnostics.Report(
                Code.Ambiguous, name.Span, $"`{name.Text}` could be `{homes[0]}.{name.Text}` or `{homes[1]}.{name.Text}`", "write the one that you mean in full");
        }

        return (homes.FirstOrDefault() ?? file.Enclosing.FirstOrDefault(Has)) is { } home ? program.References.FindType(home, name.Text, arguments) : null;
    }
}
