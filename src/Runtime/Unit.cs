namespace Gft.Runtime;

/// <summary>The value <c>void</c>, where it has to be stored.</summary>
public readonly record struct Unit
{
    public override string ToString() => "void";
}
