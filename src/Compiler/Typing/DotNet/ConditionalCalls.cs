using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Leaves out the call of a <c>Conditional</c> method, with its receiver and arguments, as C# does.</summary>
internal sealed class ConditionalCalls(BodyTyper body)
{
    private Flow Flow => body.Flow;

    /// <summary>Only typing a call shows which method it calls, so one that is left out is typed and then taken back.</summary>
    public Operand Translate(Span call, Func<Operand> translate)
    {
        Path before = Flow.Path;
        int earlierSteps = Flow.Instructions.Count;
        (int, int) mark = body.Output.Mark;
        Operand result = translate();
        if (result.Variable.BaseType != GftType.Void)
        {
            return result;
        }

        int first = Flow.Path.Block == before.Block ? earlierSteps : 0;
        ClrCall? made = Flow.Instructions.Skip(first).OfType<ClrCall>().FirstOrDefault(step => step.Span == call);
        IReadOnlyList<string> conditions = made is null ? [] : UseAttributes.ConditionsOf(made.Member);
        if (made is null || conditions.Count == 0 || conditions.Any(body.Names.File.Symbols.Contains))
        {
            return result;
        }

        if (!body.IsStrict)
        {
            Warn(made, conditions);
            return result;
        }

        Flow.Resume(before);
        while (Flow.Instructions.Count > earlierSteps)
        {
            Flow.Retract(Flow.Instructions.Count - 1);
        }

        body.Output.Withdraw(mark);
        return body.Values.Void(call);
    }

    private void Warn(ClrCall call, IReadOnlyList<string> conditions)
    {
        if (body.Names.File.Origin != FileOrigin.Program)
        {
            return;
        }

        string message = $"`--strict` leaves out this call of `{call.Member.QualifiedName}`, and its arguments, "
            + $"unless {string.Join(" or ", conditions)} is defined";
        string flag = conditions.Contains("DEBUG") ? "--debug" : $"--define {conditions[0]}";
        Diagnostic warning = new(Code.StrictWouldRefuse, call.Span, message);
        body.Report(warning.WithHelp($"`{flag}` keeps it"), nameof(ConditionalCalls));
    }
}
