using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Libraries;

namespace Gft.Compiler.Typing.Losses;

/// <summary>
/// What one call does to the objects that are followed: by the callee's body if that can be seen, and otherwise
/// by its signature.
/// </summary>
internal sealed class CallFollower(FunctionWalk walk, WalkCursor at, Call call)
{
    private static readonly string[] Looking =
        ["count", "any", "contains", "indexOf", "view", "peek", "look", "keys", "sort", "occupied"];
    private static readonly string[] Putting = ["add", "insert", "push", "enqueue"];
    private static readonly string[] Replacing = ["set", "put"];
    private static readonly string[] Taking = ["removeAt", "pop", "dequeue", "remove"];

    private readonly List<Node?> _arguments =
        [.. call.Arguments.Select((argument, i) => at.Follow(argument, call.Method.Signature.Parameters[i].Incoming, call))];

    private OwnerTypes Types => walk.Inquiry.Types;

    private IReadOnlyList<Parameter> Parameters => call.Method.Signature.Parameters;

    /// <summary>False if the call never returns.</summary>
    public bool Follow()
    {
        MethodSymbol? target = Target();
        if (call.Method.Name == StandardAdditions.WalkedName && _arguments is [{ IsCollection: true } walked])
        {
            // The list that `foreach` walks stands for the collection that has it.
            at.Define(call.Result, Value.Of(walked), call);
            return true;
        }

        if (_arguments is [{ IsCollection: true } collection, ..] && Types.IsStandard((target ?? call.Method).Owner))
        {
            FollowCollection(collection);
        }
        else if (IsWorthEntering() && WalkOf(target) is { } callee)
        {
            return Enter(callee);
        }
        else
        {
            for (int i = 0; i < _arguments.Count; i++)
            {
                PassUnseen(_arguments[i], Parameters[i]);
            }
        }

        at.Derive(call.Result, call.Arguments, call);
        return true;
    }

    // Null unless just one method can run.
    private MethodSymbol? Target()
    {
        if (call.DispatchClass is null || call.Method.IsPrivate)
        {
            return call.Method;
        }

        if (_arguments[0] is not { } receiver || at.Heap[receiver] is not { Classes.Count: 1 } facts)
        {
            return null;
        }

        // A fixed object is followed only from its `new`, so its class is exact.
        MethodSymbol? method = facts.Classes.Single().FindMethod(call.Method.Name);
        return receiver.IsState && method?.Overrides.Count != 0 ? null : method;
    }

    private FunctionWalk? WalkOf(MethodSymbol? target) =>
        target is not null && walk.Inquiry.BodyOf(target) is { } body ? walk.Into(call, body) : null;

    private bool IsWorthEntering()
    {
        // To pass a once function on is to hand it over, whatever the callee does with it.
        if (_arguments.Exists(argument => argument is { IsOnceFunction: true }))
        {
            return false;
        }

        GftType result = call.Method.Signature.Result;
        bool typeSaysAll = result is ObjectType && OwnerTypes.IsNeverFinished(result);
        bool mayGiveNews = Types.MayOwn(result) || (Types.MayHold(result) && !typeSaysAll);
        return mayGiveNews || _arguments.Exists(argument => at.Heap[argument] is not null);
    }

    private bool Enter(FunctionWalk callee)
    {
        VariableMap<Value> parameters = default;
        foreach ((Variable parameter, Variable argument) in callee.Function.Parameters.Zip(call.Arguments))
        {
            parameters = parameters.Set(parameter, at.ValueOf(argument), false);
        }

        // What a state held on one earlier path is forgotten, because the callee may test for it.
        FollowedObjects before = _arguments
            .Where(argument => argument is { IsCollection: false })
            .Aggregate(at.Heap, (heap, node) => heap.Drain(node));
        WalkPoint? after = null;
        foreach ((Block block, WalkPoint point) in callee.Run(new WalkPoint(parameters, before)))
        {
            if (block.Terminator is Return exit)
            {
                Value result = (exit.Value is null ? null : point.Variables[exit.Value]) ?? Value.Unknown;
                WalkPoint returned = new(default(VariableMap<Value>).Set(call.Result, result, false), point.Heap);
                after = after?.Join(returned, keepsPossibilities: false) ?? returned;
            }
        }

        if (after?.Variables[call.Result] is not { } value)
        {
            return false;
        }

        at.Heap = after.Heap;
        Value derived = new(null, value.About.Union(_arguments.OfType<Node>()));
        at.Define(call.Result, value.Node is null ? derived : Value.Of(value.Node), call);
        return true;
    }

    private void PassUnseen(Node? argument, Parameter parameter)
    {
        bool comesBack = parameter switch
        {
            { Incoming.ObjectPart: null } or { Outgoing.ObjectPart: null } => false,
            { IsConfined: true } or { Incoming.ObjectPart.Access: Access.Pure } => true,
            _ => OwnerTypes.IsFull(parameter.Outgoing),
        };
        at.Heap = comesBack ? at.Heap.ForgetContents(argument) : at.Heap.Escape(argument);
        Leave(argument, parameter);
    }

    private void Leave(Node? argument, Parameter parameter)
    {
        bool mayChange = !parameter.KeepsClass && parameter.Incoming.ObjectPart is { Permission.CanWrite: true };
        if (mayChange && parameter.Outgoing.ObjectPart is { } left)
        {
            at.Heap = at.Heap.Change(argument, facts => facts with { Classes = OwnerTypes.ClassesOf(left) });
        }
    }

    private void FollowCollection(Node collection)
    {
        string name = call.Method.Name;
        Leave(collection, Parameters[0]);
        if (Looking.Contains(name))
        {
            return;
        }

        // What is lent must come back at the element's type, and some types allow no finished state.
        bool staysUnfinished = call.Method.Owner is { TypeArguments: [.., var element] } && OwnerTypes.IsNeverFinished(element);
        bool onlyLooks = name == "lend" && staysUnfinished;
        bool takes = name == "lend" || Taking.Contains(name) || Replacing.Contains(name);
        bool puts = Putting.Contains(name) || Replacing.Contains(name);
        if (!takes && !puts)
        {
            at.Escape(call.Arguments[0]);
        }
        else if (takes && !onlyLooks)
        {
            at.Heap = at.Heap.Drain(collection);
        }

        if (puts && OwnerTypes.IsFull(Parameters[^1].Incoming))
        {
            at.Store(collection, field: null, _arguments[^1], call);
        }

        at.Escape(call.Arguments.Skip(1));
    }
}
