using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Tests.Types;

/// <summary>The inductive rules of Featherweight Typestate over one random hierarchy, written without the closed forms.</summary>
internal sealed class PaperModel
{
    private const int ClassCount = 7;

    private readonly HashSet<(Permission, Permission)> _subpermissions = [];

    public PaperModel(int seed)
    {
        Random random = new(seed);
        List<ClassSymbol> classes = [new("Object", ClassKind.State, null, Span.BuiltIn)];
        while (classes.Count < ClassCount)
        {
            classes.Add(new ClassSymbol($"C{classes.Count}", ClassKind.State, classes[random.Next(classes.Count)], Span.BuiltIn));
        }

        Classes = classes;
        Permissions = [.. from access in Enum.GetValues<Access>() from guarantee in classes select new Permission(access, guarantee)];
        Types = [.. from permission in Permissions from @class in classes where Extends(@class, permission.Guarantee) select new ObjectType(permission, @class)];
        _subpermissions.UnionWith(from p in Permissions from q in Permissions where IsAxiom(p, q) select (p, q));

        // (trans)
        foreach (Permission middle in Permissions)
        {
            _subpermissions.UnionWith([.. from p in Permissions from q in Permissions where IsBelow(p, middle) && IsBelow(middle, q) select (p, q)]);
        }
    }

    public IReadOnlyList<ClassSymbol> Classes { get; }

    public IReadOnlyList<Permission> Permissions { get; }

    /// <summary>Every well-formed object type.</summary>
    public IReadOnlyList<ObjectType> Types { get; }

    public IEnumerable<(ObjectType, ObjectType)> Pairs => from a in Types from b in Types select (a, b);

    public static bool Extends(ClassSymbol? @class, ClassSymbol other) => @class is not null && (@class == other || Extends(@class.Parent, other));

    public static bool AreCompatible(Permission p, Permission q) => IsCompatibleAxiom(p, q) || IsCompatibleAxiom(q, p);

    public bool IsBelow(Permission p, Permission q) => _subpermissions.Contains((p, q));

    // (tsplit-obj), (PSplit)
    public ObjectType? Remainder(ObjectType whole, ObjectType part) =>
        Residual(whole.Access, part.Access) is { } left && IsBelow(whole.Permission, part.Permission) && Extends(whole.Class, part.Class)
            ? new ObjectType(left, Extends(whole.Guarantee, part.Guarantee) ? whole.Guarantee : part.Guarantee, whole.Class)
            : null;

    public bool IsSubtype(ObjectType type, ObjectType other) => Remainder(type, other) is not null;

    // (pure), (full), (shared)
    private static Access? Residual(Access whole, Access part) => (whole, part) switch
    {
        (_, Access.Pure) => whole,
        (Access.Full, Access.Full) => Access.Pure,
        (Access.Full or Access.Shared, Access.Shared) => Access.Shared,
        _ => null,
    };

    // (pure-guarantee), (full-guarantee), (split)
    private static bool IsAxiom(Permission p, Permission q) =>
        (p.Access == Access.Pure && q.Access == Access.Pure && Extends(p.Guarantee, q.Guarantee))
        || (p.Access == Access.Full && q.Access == Access.Full && Extends(q.Guarantee, p.Guarantee))
        || (p.Guarantee == q.Guarantee && Residual(p.Access, q.Access) is not null);

    private static bool IsCompatibleAxiom(Permission p, Permission q) =>
        (q.Access == Access.Pure && Extends(p.Guarantee, q.Guarantee)) || (p.Access == Access.Shared && p == q);
}
