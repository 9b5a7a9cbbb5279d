namespace Gft.Runtime;

/// <summary>A failed run-time check.</summary>
public sealed class TypestateException(string code, string site, string message, params string[] notes) : InvalidOperationException(message)
{
    /// <summary>For example <c>GFT2002</c>.</summary>
    public string Code { get; } = code;

    /// <summary>Where the check is, for example <c>door.gft(21,5)</c>.</summary>
    public string Site { get; } = site;

    /// <summary>Further lines, each beginning with <c>note:</c> or <c>help:</c>.</summary>
    public IReadOnlyList<string> Notes { get; } = notes;
}
