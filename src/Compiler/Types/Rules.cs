namespace Gft.Compiler.Types;

/// <summary>Which permission rules a program is checked under.</summary>
public enum Rules
{
    /// <summary>The paper's rules, relaxed where that is safe, with every extension.</summary>
    Practical,

    /// <summary>Gradual Featherweight Typestate as published.</summary>
    Gft,

    /// <summary>Featherweight Typestate: the static subset, with no <c>Dyn</c>.</summary>
    Ft,
}
