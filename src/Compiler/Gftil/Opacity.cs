using Gft.Compiler.Types;

namespace Gft.Compiler.Gftil;

internal static class Opacity
{
    /// <summary>Whether a reference of this type does not tell which hierarchy its object belongs to.</summary>
    public static bool IsOpaque(this GftType type) =>
        type.NonNull is DynType or ClrType or ObjectType { Class.IsObject: true };
}
