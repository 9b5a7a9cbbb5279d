using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>
/// What a .NET member is used on. A struct in a variable, a field or an element stays there until the member runs,
/// after the other operands. Anything else is a value that has been evaluated.
/// </summary>
internal sealed class Receiver
{
    private readonly BodyTyper _body;
    private readonly Place _place;
    private Operand? _value;

    public Receiver(BodyTyper body, Place place)
    {
        (_body, _place, Type, IsInPlace) = (body, place, place.Type, place.HoldsStruct);
        _value = IsInPlace ? null : Read();
    }

    public Receiver(BodyTyper body, Operand value)
        : this(body, new ValuePlace(body, value))
    {
    }

    public GftType Type { get; }

    /// <summary>The value as it was before the other operands.</summary>
    public Operand Value => _value ??= Read();

    public bool IsLoopVariable => IsInPlace && _place.IsLoopVariable;

    public string? WhyOutOfReach => this switch
    {
        { IsInPlace: false } => null,
        { IsStillThere: false } => "it may be gone once the other operands have run",
        _ => _place.WhyOutOfReach,
    };

    private bool IsInPlace { get; }

    // An operand may demote the owner of a field, or make a nullable variable null.
    private bool IsStillThere => _place.HoldsStruct && _place.Type == Type;

    /// <summary>Comes before any other operand. Reading the struct makes the checks that finding it makes in C#.</summary>
    public void Anchor()
    {
        if (_value is null)
        {
            _place.Anchor();
            _value = Value with { Variable = _body.Values.Snapshot(Value.Variable, Value.Span) };
        }
    }

    /// <summary>Null for a struct that can only be copied. A loan lasts until the current scope is left.</summary>
    public Address? OpenAddress() => IsInPlace && IsStillThere ? _place.OpenAddress() : null;

    /// <summary>The value for a member that is not given the address.</summary>
    public Variable ValueFor(ClrMember member)
    {
        // C# makes its copy before the other operands, and needs none for a member that changes nothing.
        bool readsNow = IsInPlace && IsStillThere && !member.MutatesReceiver;
        return readsNow ? Read().Variable : Value.Variable;
    }

    /// <summary>Reports a member that would seem to change the struct, but changes only a copy.</summary>
    public void CheckCopy(ClrMember member, bool isCopy)
    {
        // A member that gives a value may well be called for that alone, so it can work on a copy, as in C#.
        bool onlyChanges = member.Result == GftType.Void && member.Name != nameof(IDisposable.Dispose);
        if ((onlyChanges || member.IsRefExtension) && (isCopy || IsLoopVariable))
        {
            _body.Report(ChangesCopy(member));
        }
        else if (isCopy && WhyOutOfReach is not null && !member.SeemsToOnlyRead())
        {
            _body.ReportStrict(ChangesCopy(member));
        }
    }

    public void Release() => _place.Release();

    private Diagnostic ChangesCopy(ClrMember member)
    {
        string reason = WhyOutOfReach is { } why ? $": {why}" : "";
        string message = $"`{member.QualifiedName}` would change only a copy of this `{Type}`{reason}";
        return new Diagnostic(Code.NotAssignable, _place.Span, message).WithHelp("put the struct in a variable, and change that");
    }

    private Operand Read() => new(_body.Values.Narrowed(_place.Read()), _place.Span);
}
