using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Interop;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.DotNet;

/// <summary>Converts the top of the stack as it crosses between GFT and .NET.</summary>
internal static class Crossings
{
    public static void Depart(this MethodWriter il, GftType type)
    {
        if (type is DynType)
        {
            il.Call(typeof(Dyn), nameof(Dyn.ToObject));
        }
    }

    /// <param name="source">What gave the value, for the message if it is an unexpected null.</param>
    public static void Arrive(this MethodWriter il, GftType type, Operand site, string source)
    {
        if (ClrSubtyping.HoldsAnyArray(type))
        {
            il.Emit(OpCodes.Dup);
            site.Push();
            il.LoadString(type.NonNull.ShortSpelling);
            il.Call(typeof(Border), nameof(Border.RequirePlain));
        }

        if (type is DynType)
        {
            il.Call(typeof(Dyn), nameof(Dyn.FromObject));
        }
        else if (type is not NullableType && !ClrSubtyping.IsValueType(type))
        {
            il.Emit(OpCodes.Dup);
            site.Push();
            il.LoadString(source);
            il.LoadString(type.ShortSpelling);
            il.Call(typeof(Border), nameof(Border.RequireValue));
        }
    }

    /// <summary>Calls a method of <see cref="Border"/> that is generic in the .NET type.</summary>
    public static void CallBorder(this MethodWriter il, string name, GftType type) =>
        il.Emit(OpCodes.Call, il.Assembler.Imports.Instantiate(il.Assembler.Imports.Method(typeof(Border), name), il.Assembler.Types.Of(Shape.OfValue(type))));
}
