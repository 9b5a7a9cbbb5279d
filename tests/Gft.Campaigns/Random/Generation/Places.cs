using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>A field or an element that is reached from <paramref name="Root"/>.</summary>
/// <param name="Field">The root's field that the path starts with; null for an element.</param>
internal sealed record Place(string Text, GftType Type, Local Root, Field? Field, bool IsWritable)
{
    public bool IsLendable => IsWritable && Type.ObjectPart is { Access: Access.Full };
}

/// <summary>Finds the fields and elements that the variables in scope lead to.</summary>
internal sealed class Places(Body body)
{
    /// <summary>The places that a binding pattern has borrowed.</summary>
    public List<Place> Lent { get; } = [];

    public Place? Any(Func<Place, bool> fits) => body.Dice.Any(body.Locals.All.Where(local => !local.IsHidden).SelectMany(From).Where(fits));

    /// <summary>The type that the root must keep while the place is lent; null if any will do.</summary>
    public GftType? OwnerType(Place place) => place.Root.Object is { } root
        ? root with { Class = World.Chain(root.Class).First(owner => owner.IsSubclassOf(root.Guarantee) && body.World.FieldsOf(owner).Contains(place.Field)) }
        : null;

    private static bool CanWrite(GftType owner) => owner is not ObjectType { Permission.CanWrite: false };

    private IEnumerable<Place> From(Local root)
    {
        foreach ((string step, GftType type, Field? field) in Steps(root.Type))
        {
            if (field is not null && Lent.Exists(lent => lent.Root.Name == root.Name && lent.Field == field))
            {
                continue;
            }

            bool isBare = root.Name == Parameter.ReceiverName && !body.Position.IsInTry && body.Position.Depth % 2 == 0
                && body.Routine?.Owner is { } owner && body.World.FieldsOf(owner).Contains(field);
            Place place = new(isBare ? step[1..] : root.Name + step, type, root, field, CanWrite(root.Type));
            yield return place;
            bool needsLoan = type.ObjectPart is { Access: Access.Full };
            foreach ((string next, GftType inner, _) in Steps(type))
            {
                yield return new Place(place.Text + next, inner, root, field, CanWrite(type) && (!needsLoan || (place.IsWritable && body.Profile.Has(Features.Lending))));
            }
        }
    }

    private IEnumerable<(string Text, GftType Type, Field? Field)> Steps(GftType type) => type switch
    {
        ObjectType known => Fields(known.Class),
        FixedType known => Fields(known.Class),
        ArrayType array => [($"[{body.Dice.Below(Values.ArrayLength)}]", array.Element, null)],
        _ => [],
    };

    private IEnumerable<(string, GftType, Field?)> Fields(ClassSymbol owner) => body.World.FieldsOf(owner).Select(field => ($".{field.Name}", field.Type, (Field?)field));
}
