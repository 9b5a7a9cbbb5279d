namespace Gft.Campaigns.Broken;

/// <summary>A part of the product that takes broken input.</summary>
public interface ITarget : IDisposable
{
    /// <summary>Says how far the mutant got. Any exception is a find.</summary>
    string Examine(Mutant mutant, int seed);
}
