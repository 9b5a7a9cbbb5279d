using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>
/// A method that changes <c>this</c> to a sibling state and calls a method of that state, which often stores <c>this</c>;
/// and a function that calls the first on a borrowed parameter. The compiler must refuse that call if anything is stored.
/// </summary>
internal sealed class Handovers(World world, Routines routines)
{
    private Dice Dice => world.Dice;

    public void Declare()
    {
        ClassSymbol from = world.States[^1];
        ClassSymbol to = world.States[^2];
        (from, to) = Dice.Percent(50) ? (from, to) : (to, from);
        ClassSymbol root = from.Root;
        Access access = Dice.OneOf(Access.Shared, Access.Shared, Access.Full);
        ObjectType stored = new(access == Access.Shared ? Dice.OneOf(Access.Shared, Access.Pure) : Access.Pure, root, root);
        Field kept = new(world.Name("f"), stored.OrNull(), "null");
        FixedType keeperType = new(world.Fixed[0]);
        world.OwnFields(keeperType.Class).Add(kept);
        Parameter keeper = new(world.Name("p"), keeperType, keeperType, Span.BuiltIn);

        Parameter Subject(string name, ClassSymbol state) =>
            new(name, new ObjectType(access, root, state), new ObjectType(access, root, root), Span.BuiltIn);
        Routine Method(ClassSymbol owner) =>
            new(world.Name("m"), owner, [Subject(Parameter.ReceiverName, owner), keeper], GftType.Void);
        bool WritesReceiver() => access == Access.Shared || Dice.Percent(50);

        Routine store = Method(to);
        string storing = Dice.Percent(75) ? $"{keeper.Name}.{kept.Name} = this;" : "print(this);";
        routines.Add(store, [new Node(storing)], WritesReceiver());

        Routine change = Method(from);
        Values values = new Body(world).Values;
        Node update = new($"this <- {values.Arguments(to, values.Fresh)};");
        routines.Add(change, [update, CallOn(to, $"this.{store.Name}({keeper.Name});")], WritesReceiver());

        Parameter borrowed = Subject(world.Name("p"), from) with { IsBorrowed = true };
        Routine borrow = new(world.Name("m"), null, [borrowed, keeper], GftType.Void);
        Node call = new($"{borrowed.Name}.{change.Name}({keeper.Name});") { Construct = "borrowed handover" };
        routines.Add(borrow, [call]);
        world.Featured.Add(borrow);
    }

    private Node CallOn(ClassSymbol state, string call) => new(Dice.Below(4) switch
    {
        0 => $"if (this is {state.Name}) {{ {call} }}",
        1 => $"match (this) {{ {state.Name} => {call} _ => {{ }} }}",
        _ => call,
    })
    { Construct = "handover" };
}
