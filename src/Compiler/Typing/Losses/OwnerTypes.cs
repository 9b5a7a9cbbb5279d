using System.Collections.Immutable;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing.Losses;

/// <summary>What types alone say about the unfinished objects that a value holds.</summary>
internal sealed class OwnerTypes(ProgramTyper program)
{
    private readonly Dictionary<ClassSymbol, bool> _mayOwn = [];
    private readonly Dictionary<ClassSymbol, Burden?> _certain = [];

    public static bool IsFull(GftType type) => type.ObjectPart is { Access: Access.Full };

    /// <summary>Classes that take in every state which the type allows.</summary>
    public static ImmutableHashSet<ClassSymbol> ClassesOf(ObjectType type) =>
        [.. type.States?.Outline() ?? [type.Class]];

    /// <summary>One of the classes, if every one of them is transient.</summary>
    public static ClassSymbol? Unfinished(ImmutableHashSet<ClassSymbol> classes) =>
        classes.All(@class => @class.IsTransient) ? classes.MinBy(@class => @class.Span.Start) : null;

    /// <summary>Whether a place of this type can hold only an unfinished object, or null.</summary>
    public static bool IsNeverFinished(GftType type) =>
        type.ObjectPart is { } part && Unfinished(ClassesOf(part)) is not null;

    public bool MayBeTransient(GftType type) => !program.Transients.Of(type).IsEmpty;

    /// <summary>Whether a value of the type can be an unfinished object, or own one.</summary>
    public bool MayHold(GftType type) => (IsFull(type) && HasTransientStates(type)) || MayOwn(type);

    public bool MayOwn(GftType type) =>
        type.NonNull is ArrayType array ? MayHold(array.Element) : OwnerOf(type) is { } root && MayOwn(root);

    /// <summary>
    /// An unfinished object that every object of the class has, directly or through its <c>full</c> fields.
    /// </summary>
    public Burden? Certain(ClassSymbol @class)
    {
        // The null stands while the answer is worked out, which ends a cycle of fields.
        if (_certain.TryAdd(@class, null))
        {
            _certain[@class] = @class.Fields.Select(Certain).FirstOrDefault(burden => burden is not null);
        }

        return _certain[@class];
    }

    public bool IsStandard(ClassSymbol? @class) =>
        @class is not null && program.Classes.InstanceOf(@class)?.Template.File.Origin == FileOrigin.Standard;

    public bool IsCollection(ClassSymbol @class) =>
        @class.Root.Namespace == "Gft.Collections" && IsStandard(@class.Root);

    // A reusable function or a link can be reached in ways that are not followed.
    private static ClassSymbol? OwnerOf(GftType type) => type.NonNull switch
    {
        ObjectType { Access: Access.Full, Class: { IsObject: false } state } => state.Root,
        FixedType { Class: { Kind: ClassKind.Fixed, Origin: ClassOrigin.Declared } @class } => @class.Root,
        _ => null,
    };

    private static GftType Innermost(GftType type) => type.NonNull is ArrayType array ? Innermost(array.Element) : type;

    private bool HasTransientStates(GftType type) =>
        type.ObjectPart is { } part && MayBeTransient(ObjectType.Fresh(part.Class.Root));

    private Burden? Certain(FieldSymbol field)
    {
        if (field.Type is not ObjectType { Access: Access.Full } type)
        {
            return null;
        }

        return Unfinished(ClassesOf(type)) is { } state
            ? new Burden(state, field.Span) { Field = field }
            : Certain(type.Class);
    }

    private bool MayOwn(ClassSymbol root)
    {
        if (_mayOwn.TryGetValue(root, out bool known))
        {
            return known;
        }

        HashSet<ClassSymbol> seen = [root];
        Queue<ClassSymbol> pending = new([root]);
        while (pending.TryDequeue(out ClassSymbol? next))
        {
            foreach (GftType type in next.Family.SelectMany(@class => @class.OwnFields).Select(field => Innermost(field.Type)))
            {
                if (IsFull(type) && HasTransientStates(type))
                {
                    return _mayOwn[root] = true;
                }

                if (OwnerOf(type) is { } inner && _mayOwn.GetValueOrDefault(inner, true) && seen.Add(inner))
                {
                    pending.Enqueue(inner);
                }
            }
        }

        foreach (ClassSymbol harmless in seen)
        {
            _mayOwn[harmless] = false;
        }

        return false;
    }
}
