using Gft.Compiler.Types;

namespace Gft.Compiler.Interop.Overloads;

/// <summary>
/// Which arguments fit which .NET parameters, and which fit better. As in C#, the <c>?</c> of a reference type plays no part:
/// a value that may be null is reported once the overload is chosen.
/// </summary>
public static class Conversions
{
    private static CompilerTypes Types => CompilerTypes.Instance;

    public static bool Exists(ClrArgument argument, GftType to) => argument switch
    {
        ValueArgument { IsReceiver: true } receiver => Types.IsReference(receiver.Type, to),
        ValueArgument { Type: DynType } => to is not UnsupportedType,
        ValueArgument { Function: { } function } when SignatureOf(to) is { } invoke => InterfaceBridges.Fits(function, invoke),
        ValueArgument { Type: NullType } value =>
            IsStandard(value, to) || UserDefined(value, to, isCast: false)?.Parameters[0].Type is NullableType,
        ValueArgument value => Types.Converts(value.Source, to),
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
    public static bool IsStandard(ValueArgument value, GftType to) => Types.IsStandard(value.Source, to);

    /// <summary>The <c>op_Implicit</c>, or for a cast also the <c>op_Explicit</c>, that C# would use. A standard conversion may come on either side of it.</summary>
    public static ClrMember? UserDefined(ValueArgument value, GftType to, bool isCast) =>
        value.Type is DynType ? null : Types.UserDefined(value.Source, to, isCast)?.Method as ClrMember;

    /// <summary>1 if <paramref name="first"/> suits the argument better, -1 if <paramref name="second"/> does, and otherwise 0.</summary>
    public static int Compare(ClrArgument argument, GftType first, GftType second) => argument switch
    {
        _ when ClrSubtyping.AreSame(first, second) => 0,
        ValueArgument { Type: not DynType, Function: null } value => Types.Compare(value.Source, first, second),
        _ when IsBetter(argument, first, second) => 1,
        _ => IsBetter(argument, second, first) ? -1 : 0,
    };

    public static bool HasShape(LambdaArgument lambda, ClrMember invoke) =>
        lambda.Written.Count == invoke.Parameters.Count
        && lambda.Written.Zip(invoke.Parameters).All(pair => pair.First is null || InterfaceBridges.Passes(pair.Second.Type, pair.First));

    // For the arguments that only typed code has: Dyn, functions and `out`.
    private static bool IsBetter(ClrArgument argument, GftType better, GftType worse) => argument switch
    {
        ValueArgument { Type: DynType } => better is DynType,
        ValueArgument { Function: { } function } when SignatureOf(better) is { } a && SignatureOf(worse) is { } b => GivesBetter(function.Result, a.Result, b.Result),
        ValueArgument value => Types.Compare(value.Source, better, worse) > 0,
        OutputArgument { Type: { } type } => ClrSubtyping.AreSame(type, better),
        LambdaArgument lambda => SignatureOf(better) is { } a && (SignatureOf(worse) is not { } b || GivesBetter(lambda.ResultFor(a), a.Result, b.Result)),
        _ => false,
    };

    private static bool GivesBetter(GftType given, GftType better, GftType worse) =>
        better != GftType.Void && (worse == GftType.Void || Compare(new ValueArgument(given), better, worse) > 0);
}
