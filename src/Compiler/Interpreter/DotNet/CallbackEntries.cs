using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;

namespace Gft.Compiler.Interpreter.DotNet;

/// <summary>The ways by which .NET enters interpreted code: delegates, and the methods of interfaces.</summary>
internal sealed class CallbackEntries(Machine machine)
{
    private readonly ConditionalWeakTable<IInstance, ConcurrentDictionary<(Type, string), Delegate>> _made = [];

    /// <summary>Checks a value that comes out of .NET.</summary>
    /// <param name="source">Null for the argument of a callback.</param>
    public static Dyn Arrive(object? value, GftType type, string site, ClrMember? source)
    {
        if (type == GftType.Void)
        {
            return Dyn.Void;
        }

        if (value is null && type is not (NullableType or DynType))
        {
            string giver = source is null ? DotNetFailures.Caller : $"`{source.QualifiedName}`";
            throw DotNetFailures.UnexpectedNull(site, giver, type.ShortSpelling);
        }

        if (DotNetBinder.IsOpaqueArray(value) && ClrSubtyping.HoldsAnyArray(type))
        {
            throw Failures.WrongType(site, Dyn.FromReference(value), type.NonNull.ShortSpelling);
        }

        return Dyn.FromObject(value);
    }

    /// <summary>As in compiled code, the delegates that one step makes of one function are equal, but not the same object.</summary>
    public Delegate For(ClrDelegate step, Frame frame)
    {
        (Dyn function, string site) = (frame[step.Function], frame.Site);
        Type type = machine.Mirrors.TypeOf(step.Result.BaseType);
        Delegate first = _made.GetOrCreateValue(frame.As<IInstance>(step.Function))
            .GetOrAdd((type, site), _ => Delegates.Create(type, arguments => Enter(step.Invoke, function, arguments, site)));
        return (Delegate)first.Clone();
    }

    /// <summary>What runs an interface's method, given the receiver and then the arguments.</summary>
    public Func<object?[], object?> For(Bridge bridge)
    {
        string site = bridge.Method.Span.ToString();
        return arguments => Enter(bridge.Method, Dyn.FromReference(arguments[0]), arguments[1..], site);
    }

    private object? Enter(MethodSymbol method, Dyn receiver, object?[] arguments, string site)
    {
        Callbacks.Enter(site);
        IEnumerable<Dyn> arrived =
            arguments.Zip(method.Signature.Explicit, (value, parameter) => Arrive(value, parameter.Incoming, site, null));
        Dyn result = machine.Call(method, [receiver, .. arrived], site);
        return Dyn.ToObject(ValueConversions.Unshared(result, method.Signature.Result));
    }
}
