using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Runtime;

namespace Gft.Compiler.Interpreter.DotNet;

/// <summary>Runs the .NET steps that take or give an address, which reflection cannot do.</summary>
internal sealed class AddressSteps(Machine machine, StoreSteps store)
{
    private readonly ConcurrentDictionary<ClrCall, CallStub> _stubs = new(ReferenceEqualityComparer.Instance);

    public Dyn Call(ClrCall step, Frame frame) =>
        CallbackEntries.Arrive(Run(step, frame, null), step.Result.BaseType, frame.Site, step.Member);

    /// <summary>
    /// Makes a call whose result is a reference or a ref struct. That stays on the .NET stack while
    /// <paramref name="proceed"/> runs the steps that use it, and the frame gets its address.
    /// </summary>
    /// <returns>What the call itself threw, if anything.</returns>
    public Exception? Keep(ClrCall step, Frame frame, Action proceed)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return Failures.RecursionTooDeep(frame.Site);
        }

        bool hasReturned = false;
        try
        {
            Run(step, frame, address =>
            {
                hasReturned = true;
                frame[step.Result] = Dyn.FromReference(address);
                proceed();
            });
            return null;
        }
        catch (Exception exception) when (!hasReturned && exception is not AuditException)
        {
            return exception;
        }
    }

    public Dyn Load(ClrLoad step, Frame frame)
    {
        object? value = Access(new Func<nint, object?>(Read<object>), step.Reference, frame);
        return CallbackEntries.Arrive(value, step.Result.BaseType, frame.Site, step.Type.Source);
    }

    public Dyn Store(ClrStore step, Frame frame)
    {
        Access(new Action<nint, object?>(Write<object>), step.Reference, frame, [Dyn.ToObject(frame[step.Value])]);
        return Dyn.Void;
    }

    private static object? Read<T>(nint address) => Unsafe.AddByteOffset(ref Unsafe.NullRef<T>(), address);

    private static void Write<T>(nint address, object? value) =>
        Unsafe.AddByteOffset(ref Unsafe.NullRef<T?>(), address) = (T?)value;

    private object? Access(Delegate generic, Variable reference, Frame frame, params object?[] more)
    {
        Type referent = machine.Mirrors.Types.Of(((ClrReferenceType)reference.BaseType).Referent);
        MethodInfo method = generic.Method.GetGenericMethodDefinition().MakeGenericMethod(referent);
        return method.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [frame[reference].Reference, .. more], null);
    }

    private object? Run(ClrCall step, Frame frame, Action<nint>? proceed)
    {
        CallStub stub = _stubs.GetOrAdd(step, call => new CallStub(call, machine.DotNet.Members, machine.Mirrors.Types));
        using CallOperands operands = new(step, frame, store);
        return stub.Invoke(operands.Values, operands.Indices, address =>
        {
            operands.EndCall();
            proceed?.Invoke(address);
        });
    }
}
