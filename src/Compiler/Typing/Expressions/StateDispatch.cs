using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>A call of a method that each possible state has, though no class above them all does. It becomes a test for each.</summary>
internal sealed class StateDispatch(BodyTyper body, Identifier name, Span span)
{
    /// <summary>The methods that such a call could run; null if it is no such call.</summary>
    public static IReadOnlyList<RunningMethod>? Find(BodyTyper body, Place receiver, string name)
    {
        if (!body.IsPrecise || receiver.Type is not ObjectType)
        {
            return null;
        }

        bool isInOneClass = receiver.ClassWith(name) is { } @class && body.Program.IsMember(@class, name);
        return !isInOneClass && receiver.States is { IsEmpty: false } states ? body.Program.Dispatch.In(states, name) : null;
    }

    public Operand Call(IReadOnlyList<RunningMethod> running, List<Place> operands)
    {
        List<MethodSymbol> methods = [.. running.Select(each => each.Method)];
        if (!methods.TrueForAll(method => method.Owner is { } owner && body.Places.IsAccessible(method, owner, name.Span)))
        {
            return body.Calls.Abandon(operands, span);
        }

        // Results with no type in common are dropped, so that such a call can still be a statement.
        bool hasResult = methods.Skip(1).Aggregate<MethodSymbol, GftType?>(
            methods[0].Signature.Result,
            (common, method) => common is null ? null : ExpressionTyper.Unify(common, method.Signature.Result)) is not null;
        Scope outer = body.Flow.Scope;
        Operand receiver = operands[0].Open();
        Operand result = CallFrom(0, methods, receiver, [new ValuePlace(body, receiver), .. operands.Skip(1)], hasResult);
        body.Flow.Leave(outer, span);
        operands[0].Release();
        return result;
    }

    private Operand CallFrom(int index, List<MethodSymbol> methods, Operand receiver, List<Place> operands, bool hasResult)
    {
        MethodSymbol method = methods[index];
        Operand Invoke()
        {
            Operand result = body.Invocations.Invoke(method, operands, span, method.Owner);
            if (hasResult)
            {
                return result;
            }

            body.Moves.Release(result);
            return body.Values.Void(span);
        }

        if (index == methods.Count - 1 || method.Owner is not { } owner)
        {
            return Invoke();
        }

        Scope outer = body.Flow.Scope;
        Fork fork = body.Patterns.TestState(receiver, owner, span);
        Operand Rest() => CallFrom(index + 1, methods, receiver, operands, hasResult);
        return body.Expressions.Select(fork, outer, span, expected: null, Invoke, Rest);
    }
}
