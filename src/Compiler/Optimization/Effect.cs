namespace Gft.Compiler.Optimization;

/// <summary>What a step may do, with all that it calls. Each set is a mask of bits that several members may share.</summary>
internal readonly record struct Effect
{
    public static Effect Unknown => new() { Checks = ulong.MaxValue, Releases = ulong.MaxValue, Touches = ulong.MaxValue, Recovers = ulong.MaxValue, Throws = true };

    /// <summary>The layouts whose counts it looks at.</summary>
    public ulong Checks { get; init; }

    /// <summary>The layouts of the <c>pure</c> permissions that it releases without having made them.</summary>
    public ulong Releases { get; init; }

    /// <summary>The owners whose lendable locations it looks at.</summary>
    public ulong Touches { get; init; }

    /// <summary>The layouts that it gets at through <c>Dyn</c>, or through a location of the class <c>Object</c>.</summary>
    public ulong Recovers { get; init; }

    public bool Throws { get; init; }

    public static Effect operator |(Effect a, Effect b) => new()
    {
        Checks = a.Checks | b.Checks,
        Releases = a.Releases | b.Releases,
        Touches = a.Touches | b.Touches,
        Recovers = a.Recovers | b.Recovers,
        Throws = a.Throws || b.Throws,
    };
}
