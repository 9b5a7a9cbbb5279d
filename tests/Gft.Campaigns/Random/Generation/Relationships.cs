using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>Declares relationships, and writes the statements that use them.</summary>
internal sealed class Relationships(Body body)
{
    private Dice Dice => body.Dice;

    private World World => body.World;

    public static List<Node> Declare(World world)
    {
        Dice dice = world.Dice;
        GftType End(ClassSymbol end) => end.Kind == ClassKind.State ? new ObjectType(Access.Pure, end, end) : new FixedType(end);
        ClassSymbol Any() => dice.Any(world.Fixed.Concat(world.States).Where(end => !Generics.Declares(end)))!;
        string[] bounds = [dice.OneOf("", "", "one ", "many "), dice.OneOf("", "", "one ", "2 ")];
        List<Node> nodes = [];
        for (int count = dice.Between(1, 2); count > 0; count--)
        {
            Relationship? parent = dice.Percent(60) ? dice.Any(world.Relationships) : null;
            ClassSymbol from = parent is null ? Any() : dice.Any(world.Below(ClassOf(parent.From)))!;
            ClassSymbol to = parent is null ? dice.Any(world.Relationships)?.Link ?? Any() : dice.Any(world.Below(ClassOf(parent.To)))!;
            ClassSymbol link = new(world.Name("R"), ClassKind.Fixed, parent?.Link, Span.BuiltIn);
            Field field = new(world.Name("f"), world.Uses(Features.Nullable, 50) ? world.AnyObjectType().Demote().OrNull() : GftType.Int);
            world.OwnFields(link).Add(field);
            world.Relationships.Add(new Relationship(link, End(from), End(to)));
            string extends = parent is null ? "" : $" extends {parent.Link.Name}";
            string ends = $"{bounds[0]}{from.Name}, {bounds[1]}{to.Name}";
            nodes.Add(new Node($"relationship {link.Name}{extends} ({ends}) {{ {field.Type.Spelling} {field.Name}; }}") { Declares = link.Name });
        }

        return nodes;
    }

    public Node? Statement()
    {
        Relationship relationship = Dice.OneOf<Relationship>(World.Relationships);
        string name = relationship.Link.Name;
        Local? from = End(relationship.From);
        Local? to = End(relationship.To);
        switch (Dice.Below(10))
        {
            case < 4 when !body.IsStable && (to ?? (World.Relationships.Exists(other => other.Link == ClassOf(relationship.To)) ? null : from)) is not null:
                string add = $"{name}.add({Taken(from, relationship.From)}, {Taken(to, relationship.To)})";
                body.Locals.Demote();
                FixedType link = new(relationship.Link);
                Node node = Dice.Percent(45) ? new Node($"{add};") : body.Objects.Declare(link, add, new Guess(link), asVar: true);
                body.Locals.Change(local => local.Name == node.Declares ? local with { Declared = null } : local);
                return node;
            case < 7 when !body.IsStable && from is not null && to is not null:
                body.Locals.Demote();
                return new Node($"print({name}.rem({from.Name}, {to.Name}) == null);");
            case 7 when from is not null && body.Position.Depth < 2 && (relationship.To is FixedType || World.GoesDynamic(100)):
                return body.Control.Over($"{from.Name}.{name}", relationship.To);
            case 8 when to is not null:
                return new Node($"print({name}.sources({to.Name}){(from is not null && Dice.Percent(40) ? $" {Dice.OneOf("+", "-")} {from.Name}" : "")});");
            default:
                return from is null ? null : new Node($"print({from.Name}{Dice.OneOf(".", "::")}{name});");
        }
    }

    private static ClassSymbol ClassOf(GftType end) => end.ObjectPart?.Class ?? ((FixedType)end).Class;

    private Local? End(GftType type) => Dice.Any(body.Locals.Visible.Where(local =>
        !local.IsBorrowed && (local.Type is DynType ? body.Profile.IsDynamic && body.Locals.WouldPass(local, type) : local.Type.IsSubtypeOf(type))));

    private string Taken(Local? local, GftType type)
    {
        if (local is null)
        {
            return body.Values.Fresh(type);
        }

        body.Locals.Split(local.Name, type);
        return local.Name;
    }
}
