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
    /// <summary>The method that gives <c>foreach</c> the list inside a stack, a queue or a map. No program can write this name.</summary>
    public const string WalkedName = "<walked>";

    private const string Walked = "walked";

    // `clone` calls at most one of these two on the copy, under a name that no program can write.
    private const string FinishClone = "finishClone";
    private const string RefuseClone = "refuseClone";

    private static readonly HashSet<string> Methods =
    [
        "ClosedFile.openReadAs",
        "ClosedFile.createAs",
        "ClosedFile.appendAs",
        "ClosedFile.dispose",
        "Reading.garbled",
        "Reading.dispose",
        "Writing.garbled",
        "Writing.dispose",
        "Unbound.dispose",
        "Listening.dispose",
        "Attached.dispose",
        "ClosedSocket.dispose",
    ];

    public static bool Contains(ClassTemplate owner, MethodDeclaration method)
    {
        string name = method.Name.Text;
        return owner.File.Origin == FileOrigin.Standard
            && (name is FinishClone or RefuseClone or Walked || Methods.Contains($"{owner.Name.Text}.{name}"));
    }

    /// <summary>The declaration that the class gets for an addition; null if it goes without.</summary>
    public static MethodDeclaration? AsDeclared(ProgramTyper program, ClassInstance owner, MethodDeclaration addition)
    {
        string name = addition.Name.Text;
        if (name == Walked)
        {
            return addition with { Name = addition.Name with { Text = WalkedName } };
        }

        if (name is not (FinishClone or RefuseClone))
        {
            return IsNameTaken(program, owner.Template, name) ? null : addition;
        }

        bool cannotBeCloned = CannotBeCloned(owner);
        bool applies = name == FinishClone ? !cannotBeCloned : cannotBeCloned && program.Placement.IsStrict(owner.Scope.Home);
        return applies ? addition with { Name = addition.Name with { Text = Duplicate.FinisherName } } : null;
    }

    /// <summary>Whether it is an open file or socket, or a collection whose elements hold <c>full</c> permissions.</summary>
    public static bool CannotBeCloned(ClassInstance instance)
    {
        bool canRefuse = instance.Template.File.Origin == FileOrigin.Standard
            && instance.Template.Declaration.Methods.Any(method => method.Name.Text == RefuseClone);
        bool ownsElements = instance.Symbol.TypeArguments.Any(type => type.ObjectPart is { Access: Access.Full });
        return canRefuse && (instance.Symbol.IsTransient || ownsElements);
    }

    /// <summary>The classes outside the standard library that extend one of its own.</summary>
    public static IEnumerable<ClassTemplate> Subclasses(ProgramTyper program, ClassTemplate standard) =>
        program.Globals.All.OfType<ClassTemplate>()
            .Where(template => template.File.Origin != FileOrigin.Standard && Extends(template, standard));

    // Inside a subclass, an inherited member would also hide a function, a constant or a type.
    private static bool IsNameTaken(ProgramTyper program, ClassTemplate owner, string name)
    {
        List<Global> own = [.. program.Globals.All.Where(global => global.File.Origin != FileOrigin.Standard)];
        List<ClassTemplate> subclasses = [.. Subclasses(program, owner)];
        bool isGlobal = subclasses.Count > 0 && own.Exists(global => global.Name.Text == name);
        return isGlobal || subclasses.Exists(template => HasMember(template.Declaration, name));
    }

    private static bool HasMember(ClassDeclaration @class, string name) =>
        @class.Methods.Any(method => method.Name.Text == name) || @class.Fields.Any(field => field.Name.Text == name);

    private static bool Extends(ClassTemplate template, ClassTemplate ancestor) =>
        template.Parent is { } parent && (parent == ancestor || Extends(parent, ancestor));
}
