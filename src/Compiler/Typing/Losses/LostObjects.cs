using System.Collections.Immutable;
using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing.Losses;

/// <summary>
/// Warns (GFT3002) of an unfinished object that is lost inside a dropped owner, or after its <c>full</c> has
/// become <c>shared</c>.
/// It reads the finished translation, so it changes no program. An object that goes anywhere it cannot see draws
/// nothing.
/// </summary>
internal sealed class LostObjects(ProgramTyper program)
{
    private readonly OwnerTypes _types = new(program);

    private Dictionary<MethodSymbol, Function> Callees => field ??=
        Functions(first: 0, origin => origin != FileOrigin.Standard).ToDictionary(function => function.Symbol);

    private AliasPowers Aliases => field ??= new(program);

    /// <param name="first">How many of the translated bodies have been checked before.</param>
    public void Check(int first)
    {
        foreach (Function function in Functions(first, origin => origin == FileOrigin.Program).Where(MayLose))
        {
            program.Place = function.Symbol.Span;
            Check(function);
        }
    }

    private static bool IsCertain(LostInside loss, List<FollowedObjects> ends)
    {
        // An owner that is emptied or handed on along another path may be empty along this one.
        bool IsSeenTo(ObjectFacts? facts) => facts is { HasEscaped: true } or { MayBeDrained: true };
        return loss.Burden is not { IsSure: false, Holder: { } holder }
            || !ends.Exists(heap => IsSeenTo(heap.Objects.GetValueOrDefault(holder)));
    }

    private IEnumerable<Function> Functions(int first, Func<FileOrigin, bool> isWanted) => program.Bodies.Translated
        .Skip(first)
        .Where(body => program.Bodies.SourceOf(body.Symbol) is { } source && isWanted(source.Scope.File.Origin))
        .Where(body => !program.Bodies.HasFailed(body.Symbol))
        .SelectMany(body => body.Result.Functions)
        .Where(function => function.Symbol.Owner?.Origin is not (ClassOrigin.Function or ClassOrigin.OnceFunction));

    private bool MayLose(Function function) =>
        function.Symbol.Signature.Parameters.Any(each => OwnerTypes.IsFull(each.Incoming) && _types.MayOwn(each.Incoming))
        || function.Instructions.Any(step => step switch
        {
            Split { Taken.ObjectPart.Access: Access.Shared } split => _types.MayHold(split.From),
            Retyping { To.ObjectPart.Access: Access.Shared } retyping => _types.MayHold(retyping.From),
            New or ArrayOf or NewArray or Call or Swap => _types.MayOwn(step.DefinedType),
            _ => false,
        });

    private void Check(Function function)
    {
        Inquiry inquiry = new(_types, Callees, function);
        FunctionWalk walk = new(inquiry, function);
        VariableMap<Value> parameters = function.Parameters
            .Aggregate(default(VariableMap<Value>), (map, each) => map.Set(each, Value.Unknown, false));
        Lazy<TypeFlow> flow = new(() => TypeFlow.Of(function, program.Rules));
        List<FollowedObjects> ends = [];
        FollowedObjects none = new(_types, ImmutableDictionary<Node, ObjectFacts>.Empty);
        foreach ((Block block, WalkPoint point) in walk.Run(new WalkPoint(parameters, none)))
        {
            bool leaves = block is { Terminator: Return } or { Terminator: Throw, Handler: null };
            if (leaves && inquiry.Affords(point.Heap.Objects.Count))
            {
                WalkCursor end = new(walk, point);
                new Drops(walk, end).Leave(block, flow);
                ends.Add(end.Heap);
            }
        }

        if (!inquiry.IsExhausted)
        {
            Report(inquiry.Findings, ends);
        }
    }

    private void Report(List<Finding> findings, List<FollowedObjects> ends)
    {
        LossMessages messages = new(_types, program.Transients);
        IEnumerable<LostInside> certain = findings.OfType<LostInside>().Where(loss => IsCertain(loss, ends));
        foreach (LostInside loss in certain.OrderBy(loss => loss.Subject, StringComparer.Ordinal))
        {
            program.Diagnostics.Report(messages.Of(loss), loss.Subject);
        }

        HashSet<Node?> explained =
            [.. findings.Where(each => each is Regained or Weakened { Drop: not null }).Select(each => each.Node)];
        foreach (Weakened loss in findings.OfType<Weakened>().OrderBy(loss => loss.Subject, StringComparer.Ordinal))
        {
            if (loss.Drop is not null || (!explained.Contains(loss.Node) && !Aliases.CanFinish(loss.State)))
            {
                program.Diagnostics.Report(messages.Of(loss), loss.Subject);
            }
        }
    }
}
