namespace Gft.Runtime;

/// <summary>An object of a fixed class.</summary>
public interface IFixedObject
{
    string ClassName { get; }
}
