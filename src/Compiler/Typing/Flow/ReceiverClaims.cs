using Gft.Compiler.Gftil;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>Verifies, while a method's body is typed, what inference has presumed of its receiver.</summary>
internal sealed class ReceiverClaims(FlowTyper body)
{
    private readonly HashSet<Variable> _confined = [];
    private Variable? _unchanging;
    private Span _method;

    private Flow Flow => body.Flow;

    private RefutedClaims Refuted => body.Program.Refuted;

    /// <summary>Takes on the claims of a method whose parameters have been declared.</summary>
    public void Begin(MethodSymbol method)
    {
        if (method.Signature.Receiver is not { Incoming: ObjectType } receiver)
        {
            return;
        }

        Variable self = body.Parameters[0];
        _method = method.Span;

        // What is written, `borrowed` or `stable`, has errors of its own.
        if (receiver is { IsConfined: true, IsBorrowed: false })
        {
            _confined.Add(self);
        }

        if (receiver.KeepsClass && !method.IsStable && Flow.Context[self] is { } binding)
        {
            _unchanging = self;
            Flow.Bind(self, binding with { IsUndisturbed = true });
        }
    }

    public void NoteAlias(Variable alias, Variable original)
    {
        if (_confined.Contains(original))
        {
            _confined.Add(alias);
        }
    }

    /// <summary>A permission is being taken from the operand.</summary>
    public void NoteUse(Operand operand, Need need)
    {
        if (Flow.Reach != Reach.Live || !_confined.Contains(operand.Variable))
        {
            return;
        }

        if (!need.IsConfined)
        {
            body.Work.OnKeep(() => Refuted.Add(_method, ReceiverClaim.IsConfined, operand.Span));
        }
        else if (need.Callee is { Signature.Receiver.IsBorrowed: false } callee)
        {
            body.Work.OnKeep(() => Refuted.Rely(_method, on: callee.Span));
        }
    }

    public void NoteReturn(Span exit)
    {
        if (_unchanging is null || Flow.Reach != Reach.Live)
        {
            return;
        }

        if (Flow.Context[_unchanging] is not ({ IsUndisturbed: true } or { Type: ErrorType }))
        {
            body.Work.OnKeep(() => Refuted.Add(_method, ReceiverClaim.KeepsState, exit));
        }
    }
}
