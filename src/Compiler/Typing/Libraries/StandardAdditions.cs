using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing.Libraries;

/// <summary>
/// The methods that the standard library's classes have gained since the first release. A released library's copy of such a class
/// lacks them, and a released program may use their names. So they stay out of link tables, and give way to a program's own names.
/// </summary>
internal static class StandardAdditions
{
    /// <summary>What the library's source calls <see cref="Duplicate.FinisherName"/>, which no program can write.</summary>
    private const string WrittenFinisherName = "cloned";

    private static readonly HashSet<string> Methods =
    [
        "ClosedFile.openReadAs",
        "ClosedFile.createAs",
        "ClosedFile.appendAs",
        "Reading.garbled",
        "Writing.garbled",
    ];

    public static bool Contains(ClassTemplate owner, MethodDeclaration method) =>
        owner.File.Origin == FileOrigin.Standard && (IsFinisher(method) || Methods.Contains($"{owner.Name.Text}.{method.Name.Text}"));

    public static bool IsFinisher(MethodDeclaration method) => method.Name.Text == Duplicate.FinisherName;

    /// <summary>Whether a collection's elements hold <c>full</c> permissions, so that they cannot be copied.</summary>
    public static bool OwnsElements(ClassSymbol collection) => collection.TypeArguments.Any(type => type.ObjectPart is { Access: Access.Full });

    public static bool IsLeftOut(ProgramTyper program, ClassInstance owner, MethodDeclaration addition) =>
        IsFinisher(addition) ? OwnsElements(owner.Symbol) : IsNameTaken(program, owner.Template, addition.Name.Text);

    public static FileSyntax NameFinishers(FileSyntax file)
    {
        static MethodDeclaration Rename(MethodDeclaration method) =>
            method.Name.Text == WrittenFinisherName ? method with { Name = method.Name with { Text = Duplicate.FinisherName } } : method;

        static Declaration RenameIn(Declaration declaration) =>
            declaration is ClassDeclaration @class ? @class with { Methods = [.. @class.Methods.Select(Rename)] } : declaration;

        return file with { Declarations = [.. file.Declarations.Select(RenameIn)] };
    }

    // Inside a subclass, an inherited member would also hide a function, a constant or a type.
    private static bool IsNameTaken(ProgramTyper program, ClassTemplate owner, string name)
    {
        List<Global> own = [.. program.Globals.All.Where(global => global.File.Origin != FileOrigin.Standard)];
        List<ClassTemplate> subclasses = [.. own.OfType<ClassTemplate>().Where(template => Extends(template, owner))];
        bool isMember = subclasses.Exists(template =>
            template.Declaration.Methods.Any(method => method.Name.Text == name) || template.Declaration.Fields.Any(field => field.Name.Text == name));
        return isMember || (subclasses.Count > 0 && own.Exists(global => global.Name.Text == name));
    }

    private static bool Extends(ClassTemplate template, ClassTemplate ancestor) =>
        template.Parent is { } parent && (parent == ancestor || Extends(parent, ancestor));
}
