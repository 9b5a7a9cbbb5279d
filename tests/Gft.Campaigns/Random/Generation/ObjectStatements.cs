using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>Writes the simple statements that are checked statically.</summary>
internal sealed class ObjectStatements(Body body)
{
    private Dice Dice => body.Dice;

    private World World => body.World;

    private Locals Locals => body.Locals;

    private Values Values => body.Values;

    public Node Declare(GftType type, string value, Guess guess, bool asVar = false)
    {
        string name = World.Name("v");
        Locals.Add(new Local(name, type, guess) { Declared = type is FunctionType { IsOnce: true } ? null : type });
        return new Node($"{(asVar ? "var" : type.Spelling)} {name} = {value};") { Declares = name };
    }

    public Node Declaration() => Declaration(World.AnyType());

    public Node Declaration(GftType type) => Declare(type, Values.Take(type), Values.Latest);

    public Node Creation()
    {
        ClassSymbol state = World.ConcreteBelow(World.Object);
        bool asVar = Dice.Percent(40);
        ObjectType type = asVar ? ObjectType.Fresh(state) : World.TypeOf(state);
        return Declare(type, $"new {Values.Arguments(state, Values.Take)}", new Guess(type), asVar);
    }

    public Node? Alias()
    {
        if (AnyObject(local => !local.IsBorrowed) is not { Object: { } whole } source)
        {
            return null;
        }

        if (Dice.Percent(12))
        {
            Locals.Split(source.Name, whole);
            return Declare(whole, source.Name, source.Guess, asVar: true);
        }

        ObjectType type = World.Weaken(whole);
        body.Require(type.Access != Access.Full || Dice.Percent(40));
        Locals.Split(source.Name, type);
        return Declare(World.Uses(Features.Nullable, 15) ? type.OrNull() : type, source.Name, source.Guess, asVar: false);
    }

    public Node? Assignment()
    {
        if (Dice.Any(Locals.Visible.Where(local => local.Declared is not null)) is not { Declared: { } type } target)
        {
            return null;
        }

        string value = Values.Take(type);
        Locals.Change(target.Name, local => local with { Type = type, Guess = Values.Latest });
        return new Node($"{target.Name} {(type == GftType.Int ? Dice.OneOf("=", "+=", "*=") : "=")} {value};");
    }

    public Node? Store() => body.Places.Any(place => place.IsWritable) is { } place
        ? new Node($"{place.Text} {(place.Type == GftType.Int ? Dice.OneOf("=", "+=", "-=") : "=")} {ValueFor(place)};")
        : null;

    public Node? Swap() => body.Places.Any(place => place.IsWritable && !place.Type.IsUnrestricted) is { } place
        ? Declare(place.Type, $"{place.Text} :=: {ValueFor(place)}", new Guess(place.Type), asVar: Dice.Percent(50))
        : null;

    public Node? StateChange()
    {
        if (body.IsStable)
        {
            return null;
        }

        if (World.Uses(Features.Lending, 15) && body.Places.Any(place => place is { IsLendable: true, Type: ObjectType }) is { Type: ObjectType held } lent)
        {
            string change = $"{lent.Text} <- {Values.Arguments(World.ConcreteBelow(held.Class), Values.Fresh)};";
            Locals.Demote(held.Class);
            return new Node(change);
        }

        return AnyObject(local => local.Object!.Permission.CanWrite && !body.Places.Lent.Exists(place => place.Root.Name == local.Name)) is { Object: { } type } target
            ? new Node(Update(target, World.ConcreteBelow(
                type.Guarantee.IsObject && !type.Class.IsObject && !World.Uses(Features.AcrossHierarchies, 60) ? type.Class.Root : type.Guarantee), Values.Take))
            : null;
    }

    public string Update(Local target, ClassSymbol state, Func<GftType, string> value)
    {
        string text = $"{target.Name} <- {Values.Arguments(state, value)};";
        ObjectType? now = Locals[target.Name].Object;
        body.Require(now is { Permission.CanWrite: true } && state.IsSubclassOf(now.Guarantee));
        Locals.Demote(body.Profile.IsPractical ? now?.Class : null);
        Locals.Change(target.Name, local => local with { Type = local.Type.WithClass(state) });
        target.Guess.Type = ObjectType.Fresh(state);
        return text;
    }

    public Node? StaticAssert()
    {
        if (AnyObject(local => !local.IsBorrowed) is not { Object: { } now } subject)
        {
            return null;
        }

        GftType type = World.GoesDynamic(30) ? GftType.Dyn : body.Profile.Rules == Rules.Ft ? now with { Class = now.Guarantee } : World.Weaken(now);
        Locals.Set(subject.Name, type);
        return new Node($"assert<{type.Spelling}>({subject.Name});");
    }

    public Node Print() => new($"print({Dice.Below(3) switch
    {
        0 => Dice.Any(Locals.Visible)?.Name,
        1 => body.Places.Any(_ => true)?.Text,
        _ => null,
    } ?? Values.Take(World.AnyPrimitive())});");

    public Node? Clone() =>
        AnyObject(local => World.Below(local.Object!.Class).SelectMany(World.FieldsOf)
            .All(field => field.Type.ObjectPart is not { Access: Access.Full })) is { Object: { } type } source
        ? Declare(ObjectType.Fresh(type.Class), $"clone({source.Name})", new Guess(source.Guess.Type), asVar: true)
        : null;

    private Local? AnyObject(Func<Local, bool> fits) => Dice.Any(Locals.Visible.Where(local => local.Object is not null && fits(local)));

    private string ValueFor(Place place)
    {
        string value = Values.For(place.Field?.Name ?? "", place.Type);
        body.Require(body.Places.OwnerType(place) is not { } owner || Locals[place.Root.Name].Type.IsSubtypeOf(owner));
        return value;
    }
}
