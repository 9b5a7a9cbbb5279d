using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>Writes a <c>&lt;-</c> on an object while one of its fields is on loan.</summary>
internal sealed class OwnerChanges(Body body)
{
    private Dice Dice => body.Dice;

    private World World => body.World;

    // The change may well fail, so it is caught.
    public Node? Statement() =>
        body.IsStable || !body.Profile.Has(Features.Exceptions) ? null : body.Exceptions.Guarded(Loan);

    private static bool IsLendable(Field field) => field.Type is ObjectType { Access: Access.Full };

    private Node? Loan()
    {
        ClassSymbol? state = Dice.Any(World.States.Where(state => !state.IsAbstract && World.FieldsOf(state).Any(IsLendable)));
        if (state is null)
        {
            return null;
        }

        Field field = Dice.Any(World.FieldsOf(state).Where(IsLendable))!;
        ClassSymbol guarantee = World.Chain(state).First(above => World.FieldsOf(above).Contains(field));
        ObjectType shared = new(Access.Shared, guarantee, guarantee);
        Node owner = body.Objects.Declaration(shared);
        string name = owner.Declares!;
        string alias = World.Name("v");
        string next = body.Values.Arguments(World.ConcreteBelow(guarantee), body.Values.Fresh);
        (string declaration, string change) = Dice.Below(4) switch
        {
            0 => ("", $"{name} <- {next};"),
            1 => ($"() -> void {alias} = () => {{ {name} <- {next}; }};", $"{alias}();"),
            2 when body.Profile.IsDynamic => ($"Dyn {alias} = {name};", $"{alias} <- {next};"),
            _ => ($"{shared.Spelling} {alias} = {name};", $"{alias} <- {next};"),
        };

        body.Locals.Demote();
        string lent = World.Name("v");
        string place = $"{name}.{field.Name}";
        string test = $"if ({place} is {field.Type.ObjectPart!.Class.Name} {lent})";
        Node loan = Node.Block(test, [new(change), new($"print({lent});")]);
        return Node.Group(owner, new Node(declaration) { Declares = alias }, loan, new Node($"print({place});"));
    }
}
