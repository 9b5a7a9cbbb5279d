using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Gftil;
using Gft.Compiler.Optimization;
using Gft.Compiler.Types;
using Gft.Runtime.DotNet;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.HelperMethods;

/// <summary>Hands the run time <see cref="DynamicOperation.Written"/>, so that a constant narrows as it does in C#.</summary>
internal static class WrittenValues
{
    /// <summary>Calls an operation of the binder, whose other arguments are on the stack.</summary>
    public static void CallBinder(this MethodWriter il, string operation, string? written)
    {
        if (written is not null)
        {
            il.LoadString(written);
        }

        il.Call(written is null ? typeof(DotNetBinder) : typeof(WrittenBinder), operation);
    }

    /// <summary>The <c>Dyn</c> operand at that index, narrowed to the type if how it was written allows that.</summary>
    public static Operand Fitted(this MethodWriter il, Operand value, GftType type, string? written, int index)
    {
        if (written is null || !WrittenFit.Applies(type))
        {
            return value;
        }

        value.Push();
        il.Emit(OpCodes.Ldtoken, il.Assembler.Types.Of(type.NonNull));
        il.Call(typeof(Type), nameof(Type.GetTypeFromHandle));
        il.LoadString(written);
        il.LoadInt(index);
        il.Call(typeof(WrittenBinder), nameof(WrittenBinder.Fit));
        return il.Keep(Shape.Dyn);
    }
}
