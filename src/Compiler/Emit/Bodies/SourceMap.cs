using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.Bodies;

/// <summary>What the PDB says about one method: the source of its instructions, and the names of its locals.</summary>
internal sealed class SourceMap(Assembler assembler, MethodDefinition method)
{
    private const int LastColumn = ushort.MaxValue - 1;

    private readonly List<VariableDebugInformation> _names = [];
    private Span? _current;
    private Span? _next;

    public void At(Span span) => _next = span.IsBuiltIn || span == _current ? null : span;

    public void Name(VariableDefinition local, string? name)
    {
        if (name is not null)
        {
            _names.Add(new VariableDebugInformation(local, name));
        }
    }

    public void Appended(Instruction instruction)
    {
        if (_next is not { } span)
        {
            return;
        }

        (_current, _next) = (span, null);
        (Position start, Position end) = (span.Position, span.Source.PositionOf(span.End));
        int column = Math.Min(start.Column, LastColumn - 1);
        method.DebugInformation.SequencePoints.Add(new SequencePoint(instruction, assembler.DocumentOf(span.Source))
        {
            StartLine = start.Line,
            StartColumn = column,
            EndLine = end.Line,
            EndColumn = Math.Clamp(end.Column, end.Line == start.Line ? column + 1 : 1, LastColumn),
        });
    }

    public void Finish()
    {
        if (_current is not null)
        {
            ScopeDebugInformation scope = method.DebugInformation.Scope = new ScopeDebugInformation(method.Body.Instructions[0], null);
            _names.ForEach(name => scope.Variables.Add(name));
        }
    }
}
