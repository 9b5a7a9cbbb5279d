using System.Globalization;
using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;
using Gft.Runtime.DotNet;
using Mono.Cecil.Cil;

namespace Gft.Compiler.Emit.DotNet;

/// <summary>Constants and casts of .NET's numbers and enums.</summary>
internal static class MachineNumbers
{
    public static void LoadClrConstant(this MethodWriter il, object value, GftType type)
    {
        switch (value)
        {
            case string text:
                il.LoadString(text);
                return;
            case decimal exact:
                int[] bits = decimal.GetBits(exact);
                Array.ForEach([bits[0], bits[1], bits[2], bits[3] < 0 ? 1 : 0, exact.Scale], il.LoadInt);
                il.Emit(OpCodes.Newobj, il.Assembler.Imports.Constructor(typeof(decimal), typeof(int), typeof(int), typeof(int), typeof(bool), typeof(byte)));
                return;
            case DateTime date:
                il.LoadLong(date.Ticks);
                il.Emit(OpCodes.Newobj, il.Assembler.Imports.Constructor(typeof(DateTime), typeof(long)));
                return;
            case bool truth:
                il.LoadInt(truth ? 1 : 0);
                return;
            case float or double:
                il.LoadDouble(Convert.ToDouble(value, CultureInfo.InvariantCulture));
                il.CastNumber(GftType.Double, type);
                return;
            default:
                il.LoadLong((long)Numbers.Cast(value, typeof(long)));
                il.CastNumber(GftType.Long, type);
                return;
        }
    }

    public static void CastNumber(this MethodWriter il, GftType from, GftType to)
    {
        (TypeCode source, TypeCode target) = (NumericTypes.StorageOf(from), NumericTypes.StorageOf(to));
        bool isReal = source >= TypeCode.Single;
        bool extendsWithZeros = isReal ? Numbers.IsUnsigned(target) : Numbers.IsUnsigned(source);
        if (target >= TypeCode.Single ? Numbers.IsUnsigned(source) : isReal && target <= TypeCode.UInt16)
        {
            il.Emit(isReal ? OpCodes.Conv_I4 : OpCodes.Conv_R_Un);
        }

        il.Emit(target switch
        {
            _ when NumericTypes.IsNative(to) => extendsWithZeros ? OpCodes.Conv_U : OpCodes.Conv_I,
            TypeCode.SByte => OpCodes.Conv_I1,
            TypeCode.Byte => OpCodes.Conv_U1,
            TypeCode.Int16 => OpCodes.Conv_I2,
            TypeCode.UInt16 or TypeCode.Char => OpCodes.Conv_U2,
            TypeCode.Int32 => OpCodes.Conv_I4,
            TypeCode.UInt32 => OpCodes.Conv_U4,
            TypeCode.Single => OpCodes.Conv_R4,
            TypeCode.Double => OpCodes.Conv_R8,
            _ => extendsWithZeros ? OpCodes.Conv_U8 : OpCodes.Conv_I8,
        });
    }
}
