namespace Gft.Runtime;

/// <summary>A one-field struct that stores an array element whose GFT type has no exact CLR type.</summary>
public interface IElement
{
    /// <summary>The element, or <see cref="Dyn.Lent"/> while it is lent.</summary>
    Dyn Value { get; }
}
