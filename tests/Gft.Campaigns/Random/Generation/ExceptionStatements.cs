using System.Collections.Immutable;
using Gft.Compiler.Types;

namespace Gft.Campaigns.RandomPrograms.Generation;

/// <summary>Writes <c>throw</c> and <c>try</c>.</summary>
internal sealed class ExceptionStatements(Body body)
{
    private Dice Dice => body.Dice;

    private Locals Locals => body.Locals;

    public Node? Throw()
    {
        if (!body.Position.IsInTry && (body.Routine is null || Dice.Percent(75)))
        {
            return null;
        }

        Condition condition = body.Conditions.Any();
        Locals.All = condition.WhenFalse;
        return new Node($"if ({condition.Text}) {{ throw new {Dice.OneOf("Exception", "ArgumentException")}(\"{body.World.Name("thrown")}\"); }}");
    }

    /// <summary>Catches what one statement throws. It names no typed object, since that would be <c>Dyn</c> afterwards.</summary>
    public Node? Guarded(Func<Node?> write)
    {
        Node? inner = null;
        Node guarded = Try(_ => false, () => (inner = body.At(body.Position with { IsGuarded = true }, write)) is null ? [] : [inner], isPlain: true);
        return inner is null ? null : guarded;
    }

    public Node Try() => Try(_ => Dice.Percent(50), () => body.Statements(Dice.Between(2, 4)), isPlain: false);

    /// <summary>A stretch of the top-level statements, after whose failure the program goes on.</summary>
    public Node Section(int length) => Try(_ => Dice.Percent(25), () => [body.Objects.Creation(), .. body.Statements(length)], isPlain: true, depth: 0);

    private Node Try(Func<Local, bool> mayName, Func<List<Node>> write, bool isPlain, int? depth = null)
    {
        ImmutableArray<Local> start = Locals.All;

        // Without dynamic checks, only a variable that is never needed again can be named.
        bool IsFree(Local local, int i) => !local.IsBorrowed && !local.IsForFields
            && (body.Profile.IsDynamic || (i >= body.Position.Outer && local.Declared is not null && body.Position.Promises.TrueForAll(promise => promise.Name != local.Name)));
        Locals.All = [.. start.Select((local, i) => !HoldsPermission(local) || (IsFree(local, i) && mayName(local)) ? local : local with { IsHidden = true })];
        ImmutableArray<Local> inside = Locals.All;
        Node attempt = Node.Block("try", body.Scope(() => body.At(body.Position with { IsInTry = true, Depth = depth ?? body.Position.Depth }, write)), isEssential: true);
        List<ImmutableArray<Local>> ends = [Locals.All];
        List<Node> parts = [attempt];
        bool hasFinally = !isPlain && Dice.Percent(40);
        Locals.All = [.. inside.Select(local => !local.IsHidden && local.Type is not (PrimitiveType or FixedType or ArrayType or FunctionType { IsOnce: false })
            && attempt.Mentions(local.Name) ? Lost(local) : local)];
        Locals.Demote();
        ImmutableArray<Local> thrown = Locals.All;
        if (!hasFinally || Dice.Percent(60))
        {
            parts.AddRange(Handlers(isPlain));
            ends.Add(Locals.All);
        }

        if (hasFinally)
        {
            Locals.All = [.. thrown.Select(local => local.Type is DynType or { IsUnrestricted: true } ? local : local with { IsHidden = true })];
            parts.Add(Node.Block("finally", body.At(body.Position with { Exits = null, CanReturn = false, Promises = [] }, () => body.Block(2)), isEssential: parts.Count == 1));
        }

        Locals.Join(start.Length, ends);
        Locals.Demote();
        Locals.All = [.. Locals.All.Select((local, i) => thrown[i].IsHidden && !inside[i].IsHidden ? thrown[i] : local with { IsHidden = start[i].IsHidden })];
        return Node.Group(parts);
    }

    private static bool HoldsPermission(Local local) => local.Type is FunctionType { IsOnce: true } or ({ IsUnrestricted: false } and not DynType);

    private Local Lost(Local local) => local.Type.IsUnrestricted
        ? local with { Type = local.Declared ?? local.Type, IsHidden = local.Type is FunctionType }
        : local with { Type = GftType.Dyn, IsHidden = !body.Profile.IsDynamic };

    private IEnumerable<Node> Handlers(bool isPlain)
    {
        string name = body.World.Name("e");
        if (!isPlain && Dice.Percent(30))
        {
            yield return new Node($"catch (ArgumentException) {{ print(\"{name}\"); {(body.Position.IsInTry ? "throw; " : "")}}}");
        }

        if (body.IsStable)
        {
            yield return new Node($"catch (ArgumentException) {{ print(\"{name}\"); }}") { IsEssential = true };
            yield break;
        }

        List<Node> recovery = isPlain ? [] : body.Scope(() => body.Statements(Dice.Below(3)));
        yield return recovery.Count == 0
            ? new Node($"catch (Exception {name}) {{ {ProgramGenerator.Report}({name}); }}") { IsEssential = true }
            : new Node($"catch (Exception {name}) {{ {ProgramGenerator.Report}({name});", recovery, "}") { IsEssential = true };
    }
}
