using Gft.Compiler.Diagnostics;
using Gft.Compiler.Gftil;
using Gft.Compiler.Syntax;
using Gft.Compiler.Text;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing;

/// <summary>
/// What a name, member or index expression stands for, with its operands evaluated but the thing itself not yet touched.
/// Its user then reads, assigns or lends it, any number of times, and releases it.
/// </summary>
internal abstract class Place(BodyTyper body, Span span)
{
    public Span Span { get; } = span;

    /// <summary>The declared type of what is there, as far as is known now; it reports nothing.</summary>
    public virtual GftType Type => GftType.Error;

    /// <summary>The states that the object here may be in; null if they are not followed.</summary>
    public virtual StateSet? States => Body.Narrowing.List(Type);

    /// <summary>Whether this is a <c>full</c> field or element whose owner can be written.</summary>
    public virtual bool CanLend => false;

    /// <summary>Whether a value lives here, as in a variable, a field or an element, and is not just computed.</summary>
    public virtual bool IsStorage => false;

    /// <summary>Whether a .NET struct lives here, so that its members work on this place and not on a copy.</summary>
    public bool HoldsStruct => IsStorage && Type is ClrType { IsValueType: true };

    /// <summary>Whether this is, or is part of, the variable of a <c>foreach</c>, which cannot be assigned.</summary>
    public virtual bool IsLoopVariable => false;

    /// <summary>Why a struct here has no address, though it would in C#; null if it has one, or would have none there.</summary>
    public virtual string? WhyOutOfReach => null;

    protected BodyTyper Body { get; } = body;

    /// <summary>The class in which to look for a member: that of the type, unless only the one that the states share has it.</summary>
    public ClassSymbol? ClassWith(string member)
    {
        ClassSymbol? declared = Type.NamedClass;
        bool mayBeLower = Body.IsPrecise && declared is { Kind: ClassKind.State } && !Body.Program.IsMember(declared, member);
        return mayBeLower && States?.CommonClass is { } common && Body.Program.IsMember(common, member) ? common : declared;
    }

    /// <summary>Comes before operands that are evaluated while this place waits: makes the checks that C# has made by then.</summary>
    public virtual void Anchor()
    {
    }

    /// <summary>Where a value of a value type can be changed in place, if anywhere. A loan lasts until the scope is left.</summary>
    public virtual Address? OpenAddress() => null;

    /// <summary>The result may be a variable of the program, but is never one of this place's temporaries unless it is the place itself.</summary>
    public abstract Operand Read();

    /// <summary>Stores a value, and releases its temporary.</summary>
    /// <param name="givesOld">True for <c>:=:</c>. Otherwise the old value is released, and the result means nothing.</param>
    public virtual Operand Write(Operand value, Span operation, bool givesOld)
    {
        Body.Report(Code.NotAssignable, Span, givesOld ? "only a field or an array element can be swapped" : "only a variable, a field or an array element can be assigned");
        Body.Moves.Release(value);
        return Body.Flow.Failed(operation);
    }

    /// <summary>The object itself, with all the permission that the place has. A loan lasts until the current scope is left.</summary>
    public virtual Operand Open(Identifier? borrower = null) => Read();

    /// <summary>Releases the temporaries that the place was reached through.</summary>
    public virtual void Release()
    {
    }

    /// <summary>Reads the place for the last time.</summary>
    public virtual Operand Finish(GftType? expected = null)
    {
        Operand value = Read();
        Release();
        return value;
    }
}

/// <summary>A variable, or any other expression's value.</summary>
internal sealed class ValuePlace(BodyTyper body, Operand operand, Local? local = null) : Place(body, operand.Span)
{
    public Operand Operand => operand;

    public override GftType Type => Body.Moves.TypeOf(operand);

    public override StateSet? States => Body.Narrowing.StatesOf(operand.Variable);

    /// <summary>What an assignment to it would take.</summary>
    public GftType? DeclaredType => local?.DeclaredType;

    public override bool IsStorage => local is not null;

    public override bool IsLoopVariable => local?.ReadOnlyBecause == Foreach.ReadOnlyBecause;

    public override string? WhyOutOfReach => IsCapture ? local?.ReadOnlyBecause : null;

    // No other parameter of a value type is read-only.
    private bool IsCapture => local?.ReadOnlyBecause is not null && Body.Parameters.Contains(operand.Variable);

    public override Address? OpenAddress() => IsStorage && !IsCapture ? new VariableAddress(operand.Variable) : null;

    public override Operand Read() => operand;

    public override Operand Write(Operand value, Span operation, bool givesOld)
    {
        if (local is not null && !givesOld)
        {
            Body.Locals.Assign(local, value, Span, operation);
        }
        else if (local is not null || Type is not ErrorType)
        {
            return base.Write(value, operation, givesOld);
        }

        return operand;
    }

    public override void Release() => Body.Moves.Release(operand);

    public override Operand Finish(GftType? expected = null) => operand;
}

/// <summary>A name that only qualifies another: a namespace, or a type.</summary>
internal sealed class QualifierPlace(BodyTyper body, Span span, string? @namespace, GftType? type) : Place(body, span)
{
    public string? Namespace => @namespace;

    public GftType? NamedType => type;

    public override Operand Read()
    {
        string? help = type is ObjectType or FixedType ? $"make an object with `new {Span.Text}(…)`" : null;
        Body.Report(Code.UnknownName, Span, $"`{Span.Text}` is a {(type is null ? "namespace" : "type")}, not a value", help);
        return Body.Flow.Failed(Span);
    }
}

/// <summary>A function, named in order to be called or to be used as a value.</summary>
internal sealed class FunctionPlace(BodyTyper body, Expression name, MethodTemplate function, IReadOnlyList<TypeSyntax> typeArguments) : Place(body, name.Span)
{
    public MethodTemplate Function => function;

    public IReadOnlyList<TypeSyntax> TypeArguments => typeArguments;

    public override Operand Read() => Finish();

    public override Operand Finish(GftType? expected = null) => Body.Lambdas.Wrap(name, this, expected);
}
