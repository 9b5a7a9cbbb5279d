using Gft.Compiler.Text;

namespace Gft.Tools.Casts;

public enum CheckKind
{
    /// <summary>Of a class and a permission.</summary>
    Assert,

    /// <summary>Of a type that carries no permission.</summary>
    Cast,
    Call,
    Read,
    Write,
    Update,
    Element,
    Foreach,
    Operator,
    Match,
    Clone,
    Override,
    Reclaim,
}

public enum CauseKind
{
    Parameter,
    Local,
    Field,
    Element,
    Result,
    DotNet,
    Relationship,
    Join,
    Handler,
    Borrow,
    Explicit,
}

/// <summary>Why a check is needed: mostly a place where a type could be written.</summary>
public sealed record CheckCause(CauseKind Kind, Span Span, string Message)
{
    /// <summary>Whether a type written here would do away with the check.</summary>
    public bool IsAnnotation => Kind <= CauseKind.Result;
}

/// <summary>A check that is left for run time, with every cause that reaches it.</summary>
public sealed record RuntimeCheck(CheckKind Kind, Span Span, string Message, IReadOnlyList<CheckCause> Causes);
