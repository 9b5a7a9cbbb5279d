using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Interpreter;

/// <summary>A function made ready to run: a slot for each variable, and what is worked out only when needed.</summary>
internal sealed class Routine
{
    private readonly Rules _rules;
    private readonly int[] _slots;
    private readonly string?[][] _sites;
    private readonly string?[] _subjects;

    public Routine(Function function, Rules rules)
    {
        Function = function;
        _rules = rules;
        _sites = [.. function.Blocks.Select(block => new string?[block.Instructions.Count + 1])];
        int[] ids =
        [
            .. function.Instructions.SelectMany(step => step.Operands.Append(step.Defined))
                .Concat(function.Parameters).Concat(function.Blocks.Select(block => block.Handler?.Exception))
                .OfType<Variable>().Select(variable => variable.Id).Distinct(),
        ];
        Size = ids.Length;
        _subjects = new string?[Size];
        _slots = new int[ids.DefaultIfEmpty().Max() + 1];
        for (int slot = 0; slot < ids.Length; slot++)
        {
            _slots[ids[slot]] = slot;
        }
    }

    public Function Function { get; }

    public int Size { get; }

    public TypeFlow Flow => field ??= TypeFlow.Of(Function, _rules);

    public Liveness Liveness => field ??= new Liveness(Function);

    public int SlotOf(Variable variable) => _slots[variable.Id];

    public string SubjectOf(Variable variable) => _subjects[SlotOf(variable)] ??= Subjects.Of(variable, Function);

    public string SiteOf(Block block, int index) => _sites[block.Index][index] ??= TypeFlow.StepAt(block, index).Span.ToString();
}
