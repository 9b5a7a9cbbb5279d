using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Syntax;
using Gft.Compiler.Types;

namespace Gft.Compiler.Typing.DotNet;

/// <summary>Where an <c>out</c> argument goes: a new variable, a local, or a field or element whose operands are evaluated.</summary>
internal sealed class OutTarget
{
    private readonly BodyTyper _body;
    private readonly Local? _local;
    private readonly Place? _place;

    public OutTarget(BodyTyper body, OutArgument syntax)
    {
        (_body, Syntax) = (body, syntax);
        string name = syntax.Name.Text;
        _local = syntax.Declares ? null : body.Locals.Find(name);
        if (_local is not null)
        {
            Type = _local.Variable.BaseType;
        }
        else if (syntax.Target is null)
        {
            Type = syntax.Type is null ? null : body.Resolve(syntax.Type);
        }
        else if (syntax.Target is NameExpression && !body.Places.IsImplicitMember(name))
        {
            string message = $"`out` needs a local variable, and there is none named `{name}`";
            body.Report(Code.UnknownName, syntax.Name.Span, message, $"declare one here with `out var {name}`");
            Type = GftType.Error;
        }
        else
        {
            _place = body.Places.Resolve(syntax.Target);
            Type = Anchor(_place);
        }
    }

    public OutArgument Syntax { get; }

    /// <summary>Null if the parameter decides it.</summary>
    public GftType? Type { get; }

    /// <summary>The local that has been given the value, if one has.</summary>
    public Variable? Assigned { get; private set; }

    private bool IsDiscard => Syntax.Name.Text == "_";

    /// <summary>Where the callee can write for itself; null if the value must be stored after the call.</summary>
    public Address? OpenAddress(GftType parameter)
    {
        // A reference is checked for null before the program can see it.
        if (Type != parameter || parameter is NullableType || !ClrSubtyping.IsValueType(parameter))
        {
            return null;
        }

        // Only a handler could see that a local was written before the callee threw, and an address keeps it out of a register.
        if (_local is { ReadOnlyBecause: null } && _body.Flow.Scope.Handler is not null)
        {
            _body.Flow.Define(_local.Variable, parameter, new Cause(CauseKind.Declared, Syntax.Span));
            return new VariableAddress(_local.Variable);
        }

        return _place is { IsLoopVariable: false } && _place.Type == Type ? _place.OpenAddress() : null;
    }

    /// <param name="value">Null if the callee has written to the address.</param>
    public void Finish(Operand? value)
    {
        if (value is { } written)
        {
            Store(written with { Span = Syntax.Span });
        }

        _place?.Release();
    }

    private void Store(Operand value)
    {
        if (_place is not null)
        {
            _place.Write(value, Syntax.Span, givesOld: false);
        }
        else if (_local is not null)
        {
            _body.Locals.Assign(_local, value, Syntax.Name.Span, Syntax.Span);
            Assigned = _local.Variable;
        }
        else if (!IsDiscard)
        {
            // As in C#, `out string s` may name a type without the `?` that the parameter has.
            GftType? declared = value.Variable.BaseType is NullableType ? Type?.OrNull() : Type;
            Assigned = _body.Locals.Declare(Syntax.Name, declared, value);
        }
    }

    private GftType Anchor(Place place)
    {
        if (place.Type is ErrorType)
        {
            // Reading it reports what is wrong.
            place.Read();
            return GftType.Error;
        }

        if (!place.IsStorage)
        {
            string help = "use `out var`, and assign that afterwards";
            _body.Report(Code.NotAssignable, place.Span, "`out` needs a variable, a field or an array element", help);
            return GftType.Error;
        }

        // An index out of range fails here, before the later arguments run.
        place.Anchor();
        if (place is ElementPlace && ClrSubtyping.IsValueType(place.Type))
        {
            place.Read();
        }

        return place.Type;
    }
}
