using Gft.Compiler.Gftil;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>The value whose .NET member is used, with the place that a changed struct goes back to.</summary>
internal sealed class Receiver
{
    private readonly BodyTyper _body;
    private readonly Local? _local;
    private readonly Location? _location;

    /// <param name="target">Just evaluated, so that the last step shows which field or element it was read from.</param>
    public Receiver(BodyTyper body, Operand target)
    {
        _body = body;
        _local = target.Variable.Name is { } name && body.Locals.Find(name) is { ReadOnlyBecause: null } local && local.Variable == target.Variable ? local : null;
        _location = target.IsTemporary && body.Flow.LastInstruction is Read read && read.Result == target.Variable ? read.Location : null;
        Value = new Operand(body.Values.Narrowed(target), target.Span);
    }

    public Operand Value { get; }

    public GftType Type => Value.Variable.BaseType;

    public bool CanStore => _local is not null || _location is ElementLocation || (_location is FieldLocation location && IsWritable(location));

    /// <summary>Needs <see cref="CanStore"/>.</summary>
    public void Store(Operand changed)
    {
        if (_local is not null)
        {
            _body.Locals.Assign(_local, changed, Value.Span, Value.Span);
        }
        else if (_location is not null)
        {
            _body.Flow.Emit(new Swap(Value.Span, null, _location, changed.Variable));
        }
    }

    private bool IsWritable(FieldLocation location) => _body.Flow.TypeOf(location.Owner) switch
    {
        ObjectType owner => owner.Permission.CanWrite && owner.Class.IsSubclassOf(location.Field.Owner),
        var other => other is FixedType,
    };
}
