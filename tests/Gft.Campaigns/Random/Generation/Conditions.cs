using System.Collections.Immutable;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>A condition, and the variables at each of its exits.</summary>
internal sealed record Condition(string Text, ImmutableArray<Local> WhenTrue, ImmutableArray<Local> WhenFalse)
{
    /// <summary>Writes what follows each exit, and lets the two paths meet.</summary>
    public T[] Branch<T>(Locals locals, Func<T> whenTrue, Func<T> whenFalse)
    {
        locals.All = WhenTrue;
        T first = whenTrue();
        ImmutableArray<Local> end = locals.All;
        locals.All = WhenFalse;
        T second = whenFalse();
        locals.Join(WhenTrue.Length, end, locals.All);
        return [first, second];
    }
}

/// <summary>Writes conditions, which may narrow variables.</summary>
internal sealed class Conditions(Body body)
{
    private Dice Dice => body.Dice;

    private Locals Locals => body.Locals;

    public Condition Any() => body.Attempt(Narrowing) ?? body.Attempt(Narrowing) ?? Plain($"{body.Values.Take(GftType.Int)} {Dice.OneOf("<", ">=", "!=", "!=")} {Dice.Below(8)}");

    public string AsValue()
    {
        Condition condition = Any();
        Locals.Join(Locals.All.Length, condition.WhenTrue, condition.WhenFalse);
        return $"({condition.Text})";
    }

    /// <summary>A call whose result tells its receiver's state.</summary>
    public Condition? Outcome() => body.Calls.Any(routine => routine.Outcomes is not null) is { Receiver: { } receiver, Routine.Outcomes: { } outcomes } call
        ? new Condition(call.Text, With(receiver, type => type.WithClass(outcomes.WhenTrue)), With(receiver, type => type.WithClass(outcomes.WhenFalse)))
        : null;

    private Condition? Narrowing() => Dice.Below(12) switch
    {
        < 5 => Is(),
        5 or 6 => Dice.Any(Locals.Visible.Where(local => local.Type is NullableType)) is { } local
            ? new Condition($"{local.Name} != null", With(local.Name, type => type.NonNull), Locals.All)
            : null,
        7 => Dice.Any(Locals.Visible.Where(IsReference)) is { } one ? Plain($"{one.Name} == {Dice.Any(Locals.Visible.Where(IsReference))!.Name}") : null,
        8 => Any() is var inner ? new Condition($"!({inner.Text})", inner.WhenFalse, inner.WhenTrue) : null,
        9 => Both(isAnd: Dice.Percent(60)),
        _ => Outcome(),
    };

    private static bool IsReference(Local local) => local.Type is ObjectType or DynType;

    private Condition? Is()
    {
        if (Dice.Any(Locals.Visible.Where(local => local.Type.ObjectPart is not null || local.Type is DynType)) is not { } subject)
        {
            return null;
        }

        ObjectType? known = subject.Type.ObjectPart;
        ClassSymbol top = known is null ? body.World.Object : Dice.Percent(92) ? known.Class : known.Guarantee;
        ClassSymbol tested = subject.Guess.Type.ObjectPart?.Class is { IsObject: false } likely && likely.IsSubclassOf(top) && Dice.Percent(60)
            ? likely
                : Dice.Any(body.World.Below(top))!;
        return new Condition($"{subject.Name} is {tested.Name}", With(subject.Name, type => type.Refine(tested)), Locals.All);
    }

    private Condition Both(bool isAnd)
    {
        Condition left = Any();
        Locals.All = isAnd ? left.WhenTrue : left.WhenFalse;
        Condition right = Any();
        Locals.Join(Locals.All.Length, isAnd ? left.WhenFalse : left.WhenTrue, isAnd ? right.WhenFalse : right.WhenTrue);
        return isAnd ? new($"({left.Text} && {right.Text})", right.WhenTrue, Locals.All) : new($"({left.Text} || {right.Text})", Locals.All, right.WhenFalse);
    }

    private Condition Plain(string text) => new(text, Locals.All, Locals.All);

    private ImmutableArray<Local> With(string name, Func<GftType, GftType> change) =>
        [.. Locals.All.Select(local => local.Name == name ? local with { Type = change(local.Type) } : local)];
}
