using Gft.Compiler.Emit.Metadata;
using Gft.Compiler.Text;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Block = Gft.Compiler.Gftil.Block;

namespace Gft.Compiler.Emit.Bodies;

/// <summary>What the PDB says about one method: the source of its instructions, and the scopes of its locals.</summary>
internal sealed class SourceMap(Assembler assembler, MethodDefinition method)
{
    private const int LastColumn = ushort.MaxValue - 1;

    // Scopes must nest, so each variable has one of its own, inside that of the variable before it.
    private readonly List<(NamedLocal Local, ScopeDebugInformation Scope)> _open = [];
    private List<NamedLocal> _visible = [];
    private Block? _block;
    private Span? _current;
    private Span? _next;

    /// <summary>Null if the method has no named locals.</summary>
    public VisibleLocals? Locals { get; set; }

    public void At(Span span) => _next = span.IsBuiltIn || span == _current ? null : span;

    /// <summary>A block can be entered from elsewhere, so its first step starts a sequence point even if the one before has its text.</summary>
    public void Begin(Block block) => (_block, _current) = (block, null);

    public void Appended(Instruction instruction)
    {
        if (_next is not { } span)
        {
            return;
        }

        (_current, _next) = (span, null);
        method.DebugInformation.Scope ??= new ScopeDebugInformation(method.Body.Instructions[0], null);
        method.DebugInformation.SequencePoints.Add(PointAt(instruction, span));
        if (_block is not null && Locals?.At(_block, span) is { } visible && visible != _visible)
        {
            _visible = visible;
            Show(visible, instruction);
        }
    }

    private SequencePoint PointAt(Instruction instruction, Span span)
    {
        (Position start, Position end) = (span.Position, span.Source.PositionOf(span.End));
        int column = Math.Min(start.Column, LastColumn - 1);
        return new SequencePoint(instruction, assembler.Documents.Of(span.Source))
        {
            StartLine = start.Line,
            StartColumn = column,
            EndLine = end.Line,
            EndColumn = Math.Clamp(end.Column, end.Line == start.Line ? column + 1 : 1, LastColumn),
        };
    }

    // A scope that is never closed lasts to the end of the method.
    private void Show(List<NamedLocal> locals, Instruction from)
    {
        int kept = 0;
        while (kept < _open.Count && kept < locals.Count && _open[kept].Local == locals[kept])
        {
            kept++;
        }

        while (_open.Count > kept)
        {
            _open[^1].Scope.End = new InstructionOffset(from);
            _open.RemoveAt(_open.Count - 1);
        }

        foreach (NamedLocal local in locals.Skip(kept))
        {
            ScopeDebugInformation scope = new(from, null) { Variables = { new VariableDebugInformation(local.Slot, local.Name) } };
            ScopeDebugInformation outer = _open.Count > 0 ? _open[^1].Scope : method.DebugInformation.Scope;
            outer.Scopes.Add(scope);
            _open.Add((local, scope));
        }
    }
}
