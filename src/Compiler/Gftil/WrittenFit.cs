using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Gft.Runtime.DotNet;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Compiler.Gftil;

/// <summary>Where an operation through <c>Dyn</c> calls <see cref="WrittenBinder.Fit"/> before it checks a value.</summary>
internal static class WrittenFit
{
    /// <summary>Whether a constant, or the result of a compound assignment, may have to be narrowed to the type.</summary>
    public static bool Applies(GftType type) => NumericTypes.KindOf(type.NonNull) switch
    {
        NumberKind.None => NumericTypes.IsEnum(type.NonNull),
        NumberKind.Int32 or NumberKind.Int64 or NumberKind.Double => false,
        _ => true,
    };
}
