using Gft.Compiler.Types;

namespace Gft.Compiler.Interop;

public enum ClrPassing
{
    Value,

    /// <summary>By read-only reference, which a caller cannot tell from by value.</summary>
    In,
    Out,
    Ref,
}

public sealed record ClrParameter(string Name, GftType Type, ClrPassing Passing = ClrPassing.Value)
{
    public bool IsParams { get; init; }

    /// <summary>The library does not say whether the argument can be null.</summary>
    public bool IsOblivious { get; init; }

    public bool IsOptional { get; init; }

    /// <summary>A .NET primitive, <c>decimal</c>, <c>DateTime</c>, string or <c>Type.Missing</c>; null for the type's zero value.</summary>
    public object? Default { get; init; }

    /// <summary>The result of the call that shows the argument not to be null, as <c>true</c> does for <c>TryGetValue</c>.</summary>
    public bool? NotNullWhen { get; init; }

    internal CallerInfo? Caller { get; init; }

    public override string ToString() => Passing switch
    {
        ClrPassing.Out => $"out {Type}",
        ClrPassing.Ref => $"ref {Type}",
        _ => IsParams ? $"params {Type}" : Type.ToString(),
    };
}
