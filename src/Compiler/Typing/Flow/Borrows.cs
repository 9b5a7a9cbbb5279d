using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;

namespace Gft.Compiler.Typing;

/// <summary>Keeps a permission that is only borrowed from being left anywhere.</summary>
internal sealed class Borrows(FlowTyper body)
{
    private readonly HashSet<Variable> _borrowed = [];

    public bool IsBorrowed(Variable variable) => _borrowed.Contains(variable);

    public void Mark(Variable variable) => _borrowed.Add(variable);

    /// <summary>What holds of a variable also holds of the name that a pattern gives it.</summary>
    public void NoteAlias(Variable alias, Variable original)
    {
        if (IsBorrowed(original))
        {
            Mark(alias);
        }

        body.Claims.NoteAlias(alias, original);
    }

    /// <summary>Whether a permission may be taken from the operand for this use; reports it if not.</summary>
    public bool MayLeave(Operand operand, Need need)
    {
        body.Claims.NoteUse(operand, need);
        if (need.IsConfined || !IsBorrowed(operand.Variable))
        {
            return true;
        }

        string name = operand.Variable.Description;
        string help = need.Callee is { } callee
            ? $"if `{callee.Name}` does not store it, mark it `borrowed` there too"
            : "what is borrowed cannot be stored, returned or captured; use it under its own name";
        body.Report(new Diagnostic(Code.BorrowEscapes, operand.Span, $"{name} is borrowed, but {need.By} could keep it")
            .WithLabel(operand.Variable.Span, $"{name} is only borrowed")
            .WithHelp(help));
        return false;
    }
}
