namespace Gft.Runtime.DotNet;

/// <summary>Lets a GFT method, which gives a value, stand for a .NET one with a <c>ref readonly</c> result.</summary>
public static class ReadOnlyResults
{
    /// <summary>A reference to a copy of its own, which no later call can change.</summary>
    public static ref T Of<T>(T value)
    {
        T[] cell = [value];
        return ref cell[0];
    }
}
