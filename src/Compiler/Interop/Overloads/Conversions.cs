using Gft.Compiler.Types;
using Gft.Runtime.DotNet;

namespace Gft.Compiler.Interop.Overloads;

/// <summary>
/// Which arguments fit which .NET parameters, and which fit better. As in C#, the <c>?</c> of a reference type plays no part:
/// a value that may be null is reported once the overload is chosen.
/// </summary>
public static class Conversions
{
    public static bool Exists(ClrArgument argument, GftType to) => argument switch
    {
        ValueArgument { IsReceiver: true } receiver => IsReference(receiver.Type, to),
        ValueArgument { Type: DynType } => to is not UnsupportedType,
        ValueArgument { Function: { } function } when SignatureOf(to) is { } invoke => InterfaceBridges.Fits(function, invoke),
        ValueArgument value => IsStandard(value, to) || UserDefined(value, to.NonNull, isCast: false) is not null,
        OutputArgument output => output.Type is null or DynType or ErrorType || ClrSubtyping.AreSame(output.Type, to),
        LambdaArgument lambda when to.NonNull is not ClrType => to is DynType || new ValueArgument(to.NonNull).Function?.Arity == lambda.Written.Count,
        LambdaArgument lambda => SignatureOf(to) is { } invoke && HasShape(lambda, invoke)
            && (invoke.Result == GftType.Void || lambda.ResultFor(invoke) is ErrorType || Exists(new ValueArgument(lambda.ResultFor(invoke)), invoke.Result)),
        _ => false,
    };

    /// <summary>The <c>Invoke</c> of a delegate type that a GFT function can stand for.</summary>
    public static ClrMember? SignatureOf(GftType type) =>
        (type.NonNull as ImportedType)?.Invoke() is { } invoke && InterfaceBridges.WhyUnimplementable(invoke) is null ? invoke : null;

    /// <summary>The conversions that need no user-defined operator.</summary>
    public static bool IsStandard(ValueArgument value, GftType to) =>
        IsReference(value.Type, to) || NumericTypes.Widens(value.Type, to.NonNull) || NumericTypes.FitsConstant(value.Constant, to.NonNull)
        || (to is NullableType && ClrSubtyping.AreSame(value.Type, to.NonNull));

    /// <summary>The <c>op_Implicit</c>, or for a cast also the <c>op_Explicit</c>, that gives exactly <paramref name="to"/> from the nearest type.</summary>
    public static ClrMember? UserDefined(ValueArgument value, GftType to, bool isCast)
    {
        GftType from = ClrSubtyping.IsValueType(value.Type) ? value.Type : value.Type.NonNull;
        if (from is NullType or DynType || (NumericTypes.IsMachineNumber(from) && NumericTypes.IsMachineNumber(to)))
        {
            return null;
        }

        ClrMember[] operators =
        [
            .. new[] { from, to }.OfType<ImportedType>()
                .SelectMany(type => isCast ? type.Operators("op_Implicit").Concat(type.Operators("op_Explicit")) : type.Operators("op_Implicit"))
                .Where(conversion => ClrSubtyping.AreSame(conversion.Result, to) && IsStandard(new ValueArgument(from), conversion.Parameters[0].Type)),
        ];
        return operators.FirstOrDefault(nearest => operators.All(other => Compare(new ValueArgument(from), nearest.Parameters[0].Type, other.Parameters[0].Type) >= 0));
    }

    /// <summary>1 if <paramref name="first"/> suits the argument better, -1 if <paramref name="second"/> does, and otherwise 0.</summary>
    public static int Compare(ClrArgument argument, GftType first, GftType second) =>
        ClrSubtyping.AreSame(first, second) ? 0 : IsBetter(argument, first, second) ? 1 : IsBetter(argument, second, first) ? -1 : 0;

    public static bool HasShape(LambdaArgument lambda, ClrMember invoke) =>
        lambda.Written.Count == invoke.Parameters.Count
        && lambda.Written.Zip(invoke.Parameters).All(pair => pair.First is null || InterfaceBridges.Passes(pair.Second.Type, pair.First));

    private static bool IsReference(GftType from, GftType to) => from switch
    {
        NullType => to is NullableType || !ClrSubtyping.IsValueType(to),
        PrimitiveType { Kind: Primitive.Void } => false,
        NullableType when ClrSubtyping.IsValueType(from) => to is DynType || ClrSubtyping.AreSame(from, to),
        _ => ClrSubtyping.AreSame(from, to) || (from.NonNull.IsSubtypeOf(to.NonNull) && !ClrSubtyping.IsValueType(to)) || from is ErrorType,
    };

    private static bool IsBetter(ClrArgument argument, GftType better, GftType worse) => argument switch
    {
        ValueArgument value when ClrSubtyping.AreSame(value.Type, better) => true,
        ValueArgument value when ClrSubtyping.AreSame(value.Type, worse) || value.Type is DynType => false,

        // Narrowing a real constant is the last resort.
        ValueArgument { Constant: double } value when NumericTypes.FitsConstant(value.Constant, better.NonNull) => false,
        ValueArgument { Constant: double } value when NumericTypes.FitsConstant(value.Constant, worse.NonNull) => true,
        ValueArgument { Function: { } function } when SignatureOf(better) is { } a && SignatureOf(worse) is { } b => GivesBetter(function.Result, a.Result, b.Result),
        ValueArgument => IsBetterTarget(better, worse),
        OutputArgument { Type: { } type } => ClrSubtyping.AreSame(type, better),
        LambdaArgument lambda => SignatureOf(better) is { } a && (SignatureOf(worse) is not { } b || GivesBetter(lambda.ResultFor(a), a.Result, b.Result)),
        _ => false,
    };

    private static bool GivesBetter(GftType given, GftType better, GftType worse) =>
        better != GftType.Void && (worse == GftType.Void || Compare(new ValueArgument(given), better, worse) > 0);

    private static bool IsBetterTarget(GftType better, GftType worse)
    {
        (TypeCode a, TypeCode b) = (NumericTypes.CodeOf(better.NonNull), NumericTypes.CodeOf(worse.NonNull));
        return better is not DynType && (worse is DynType || !Exists(new ValueArgument(worse), better))
            && (Exists(new ValueArgument(better), worse) || (a is >= TypeCode.SByte and <= TypeCode.Int64 && !Numbers.IsUnsigned(a) && Numbers.IsUnsigned(b)));
    }
}
