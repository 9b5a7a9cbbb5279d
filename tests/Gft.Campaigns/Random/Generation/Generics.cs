using Gft.Compiler.Text;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>A few generic declarations. Their instantiations at a random type join the world like any other class or function.</summary>
internal static class Generics
{
    public static bool Declares(ClassSymbol state) => state.Name.Contains('<', StringComparison.Ordinal);

    public static bool Declares(Routine routine) => routine.Name.Contains('<', StringComparison.Ordinal) || (routine.Owner is { } owner && Declares(owner));

    public static List<Node> Declare(World world)
    {
        GftType item = world.StoredType([.. world.States]).NonNull;
        string argument = $"<{item.Spelling}>";
        ClassSymbol slot = new($"Slot{argument}", ClassKind.State, world.Object, Span.BuiltIn) { IsAbstract = true };
        ClassSymbol vacant = new($"Vacant{argument}", ClassKind.State, slot, Span.BuiltIn);
        ClassSymbol filled = new($"Filled{argument}", ClassKind.State, slot, Span.BuiltIn);
        world.States.AddRange([slot, vacant, filled]);
        world.OwnFields(filled).Add(new Field("item", item));

        ClassSymbol bag = new($"Bag{argument}", ClassKind.Fixed, null, Span.BuiltIn);
        world.Fixed.Add(bag);
        world.OwnFields(bag).Add(new Field("items", new ArrayType(item.OrNull()), "new"));

        static Parameter Passed(GftType incoming, GftType? outgoing = null) => new("value", incoming, outgoing ?? incoming, Span.BuiltIn);
        Parameter given = Passed(item, item.ObjectPart is null ? item : world.None);
        world.Routines.AddRange(
        [
            new Routine("fill", vacant, [Passed(ObjectType.Owning(vacant), ObjectType.Owning(filled)), given], GftType.Void),
            new Routine("exchange", filled, [Passed(ObjectType.Owning(filled)), given], item),
            new Routine("push", bag, [Passed(new FixedType(bag)), given], item.OrNull()),
            new Routine($"either{argument}", null, [Passed(GftType.Bool), given, given], item),
            new Routine($"wrap{argument}", null, [given], ObjectType.Owning(filled)),
        ]);
        return
        [
            new Node("abstract class Slot<T> { }") { Declares = "Slot" },
            new Node("class Vacant<T> : Slot<T> { void fill(T >> none value) [Vacant >> Filled] { this <- Filled(value); } }") { Declares = "Vacant" },
            new Node("class Filled<T> : Slot<T> { T item; T exchange(T >> none value) [Filled] { return item :=: value; } }") { Declares = "Filled" },
            new Node("fixed class Bag<T> { T?[] items = new T?[2]; T? push(T >> none value) { return items[1] :=: (items[0] :=: value); } }") { Declares = "Bag" },
            new Node("T either<T>(bool first, T >> none a, T >> none b) { if (first) { return a; } return b; }") { Declares = "either" },
            new Node("Filled<T> wrap<T>(T >> none value) { var slot = new Vacant<T>(); slot.fill(value); return slot; }") { Declares = "wrap" },
        ];
    }
}
