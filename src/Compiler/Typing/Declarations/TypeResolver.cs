using Gft.Compiler.Diagnostics;
using Gft.Compiler.Syntax;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.Declarations;

/// <summary>Turns written types into types: expands the short forms and checks that the result is well-formed.</summary>
internal sealed class TypeResolver(ProgramTyper program)
{
    private static readonly string[] Keywords = ["int", "long", "double", "bool", "string", "void", "char", "byte", "Dyn", "Object"];

    public ObjectType None => new(Access.Pure, program.Classes.Object, program.Classes.Object);

    /// <param name="relative">As for <see cref="NameResolver.FindType"/>.</param>
    public GftType Resolve(TypeSyntax syntax, NameScope scope, ClassSymbol? relative = null) => syntax switch
    {
        KeywordTypeSyntax keyword => ResolveKeyword(keyword),
        NamedTypeSyntax named => program.Names.FindType(named, scope, relative) ?? Unknown(named, scope),
        PermissionTypeSyntax permission => ResolvePermission(permission, scope, relative),
        UnionTypeSyntax union => ResolveUnion(union, scope, relative),
        NullableTypeSyntax nullable => Resolve(nullable.Inner, scope, relative).OrNull(),
        ArrayTypeSyntax array => ArrayOf(ResolveStored(array.Element, scope, "an array element")),
        FunctionTypeSyntax function => ResolveFunction(function, scope),
        _ => throw SyntaxTree.Unknown(syntax),
    };

    public static GftType ArrayOf(GftType element) => element is ErrorType ? element : new ArrayType(element);

    public static GftType? OfKeyword(string keyword) => keyword switch
    {
        "int" => GftType.Int,
        "long" => GftType.Long,
        "double" => GftType.Double,
        "bool" => GftType.Bool,
        "string" => GftType.String,
        "void" or "Void" => GftType.Void,
        _ => null,
    };

    /// <summary>The type of a field or element, which demotion must leave unchanged.</summary>
    // F ok
    public GftType ResolveStored(TypeSyntax syntax, NameScope scope, string what)
    {
        GftType type = Resolve(syntax, scope);
        if (type.IsDemotable() && type.ObjectPart is { } part)
        {
            GftType pinned = type.WithPermission(part.Permission with { Guarantee = part.Class });
            return IllFormed(
                syntax,
                $"{what} cannot be `{type}`: an alias can change its class to any {part.Guarantee}",
                $"write `{type.Demote()}` and test the state before use, or `{pinned}` to keep every alias in {part.Class}");
        }

        return type;
    }

    /// <summary>The class that a name stands for, of any kind; null after an error.</summary>
    public ClassSymbol? ResolveClass(NamedTypeSyntax syntax, NameScope scope, ClassSymbol? relative = null) =>
        Resolve(syntax, scope, relative) switch
        {
            ObjectType state => state.Class,
            FixedType @fixed => @fixed.Class,
            _ => null,
        };

    public ClassSymbol? ResolveState(NamedTypeSyntax syntax, NameScope scope, ClassSymbol? relative = null)
    {
        GftType type = Resolve(syntax, scope, relative);
        if (type is not (ObjectType or ErrorType))
        {
            IllFormed(syntax, $"`{type}` is not a state, so it has no permissions and cannot change class");
        }

        return (type as ObjectType)?.Class;
    }

    private GftType ResolveKeyword(KeywordTypeSyntax syntax)
    {
        if (syntax.Keyword == "Dyn")
        {
            return program.RequireGradual(syntax.Span, "`Dyn`") ? GftType.Dyn : GftType.Error;
        }

        return OfKeyword(syntax.Keyword) ?? None;
    }

    private GftType ResolvePermission(PermissionTypeSyntax syntax, NameScope scope, ClassSymbol? relative)
    {
        // `pure T` is what reading a T gives, so that generic code can return a view of any element.
        if (syntax is { Kind: "pure", Guarantee: null, Class: { } parameter } && scope.IsTypeParameter(parameter))
        {
            return Resolve(parameter, scope).MaximalResidual().Demote();
        }

        ClassSymbol? @class = syntax.Class is null ? scope.Class : ResolveState(syntax.Class, scope, relative);
        if (@class is null)
        {
            return GftType.Error;
        }

        Access access = syntax.Kind switch
        {
            "full" => Access.Full,
            "shared" => Access.Shared,
            _ => Access.Pure,
        };
        ClassSymbol? guarantee = syntax.Guarantee is { } written ? ResolveState(written, scope, @class) : access == Access.Full ? @class.Root : @class;
        if (guarantee is null || @class.IsSubclassOf(guarantee))
        {
            return guarantee is null ? GftType.Error : new ObjectType(access, guarantee, @class);
        }

        return program.Classes.IsBroken(@class) ? GftType.Error : IllFormed(
            syntax,
            $"the class {@class} lies outside the guarantee {guarantee}",
            $"in `k(D) C`, C must be D or a subclass of it; `{syntax.Kind}({@class.CommonAncestor(guarantee)}) {@class}` allows both");
    }

    private GftType ResolveUnion(UnionTypeSyntax syntax, NameScope scope, ClassSymbol? relative)
    {
        GftType first = Resolve(syntax.First, scope, relative);
        List<ClassSymbol?> others = [.. syntax.Others.Select(other => ResolveState(other, scope, first.NamedClass ?? relative))];
        if (first is ErrorType || others.Contains(null) || !program.RequirePractical(syntax.Span, "a set of states"))
        {
            return GftType.Error;
        }

        if (first is not ObjectType { Class: { IsObject: false, Origin: ClassOrigin.Declared } } written)
        {
            return IllFormed(syntax.First, $"`{first}` is not a state, so it cannot stand beside `|`");
        }

        ClassSymbol common = written.Class;
        StateSet? states = written.PossibleStates;
        foreach (ClassSymbol other in others.OfType<ClassSymbol>())
        {
            if (other.Root != common.Root)
            {
                return IllFormed(syntax, $"{written.Class} and {other} are not states of one hierarchy", "let both extend one class");
            }

            common = common.CommonAncestor(other);
            states = StateSet.Either(states, StateSet.Of(other)) ?? states ?? StateSet.Of(other);
        }

        if (states is not null)
        {
            program.WrittenSets.Add((states, syntax.Span));
        }

        bool hasGuarantee = written.Access == Access.Full || syntax.First is PermissionTypeSyntax { Guarantee: not null };
        ClassSymbol guarantee = hasGuarantee ? written.Guarantee : common;
        return common.IsSubclassOf(guarantee)
            ? new ObjectType(written.Access, guarantee, common).Allowing(states)
            : IllFormed(syntax, $"some of these states lie outside the guarantee {guarantee}", $"the guarantee {common} allows them all");
    }

    private GftType ResolveFunction(FunctionTypeSyntax syntax, NameScope scope)
    {
        List<Parameter> parameters =
            [.. syntax.Parameters.Select(p => program.Signatures.ResolveParameter("argument", p.Span, p.IsBorrowed, p.Incoming, p.Outgoing, scope))];
        GftType result = Resolve(syntax.Result, scope);
        return !syntax.IsOnce || program.RequirePractical(syntax.Span, "a `once` function")
            ? program.FunctionTypes.Of(syntax.IsOnce, parameters, result)
            : GftType.Error;
    }

    private GftType Unknown(NamedTypeSyntax syntax, NameScope scope)
    {
        Identifier name = new(syntax.Span, FileScope.Dotted(syntax.Parts));
        program.ReportUnknown(name, syntax.Arguments.Count, scope.File, "type", Keywords.Concat(scope.TypeArguments.Keys));
        return GftType.Error;
    }

    private GftType IllFormed(TypeSyntax syntax, string message, string? help = null)
    {
        program.Diagnostics.Report(Code.IllFormedType, syntax.Span, message, help);
        return GftType.Error;
    }
}
