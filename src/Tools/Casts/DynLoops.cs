using Gft.Compiler.Gftil;
using Gft.Runtime.Relationships;

namespace Gft.Tools.Casts;

/// <summary>The steps that a <c>foreach</c> over a <c>Dyn</c> value or a set translates to.</summary>
internal sealed class DynLoops
{
    private readonly HashSet<Variable> _machinery = [];
    private readonly HashSet<Variable> _elements = [];

    public DynLoops(Function function)
    {
        foreach (Definition step in function.Instructions.OfType<Definition>())
        {
            if (step is DynamicEnumerate or DynamicAdvance)
            {
                _machinery.Add(step.Result);
            }
            else if (step is DynamicCurrent
                || (step is ClrCall { Member.Name: nameof(SetCursor.Next) } next && Causes.IsOfRelationship(next))
                || (step is Split or Copy && _elements.Contains(step.Operands[0])))
            {
                _elements.Add(step.Result);
            }
        }
    }

    /// <summary>Whether the step only works the enumerator, and so cannot fail a check.</summary>
    public bool Drives(Instruction step) => step.Operands is [var subject, ..] && _machinery.Contains(subject);

    public string NameOf(Variable variable) => variable.Name is null && _elements.Contains(variable) ? $"each element of {variable.Description}" : variable.Description;
}
