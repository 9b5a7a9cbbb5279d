using Gft.Compiler.Types;
using Gft.Runtime.DotNet.Rules;

namespace Gft.Compiler.Interop.Overloads;

/// <summary>C#'s overload resolution, among the members that GFT can call.</summary>
public sealed class OverloadResolver(IReadOnlyList<GftType> typeArguments, IReadOnlyList<ClrArgument> arguments)
{
    /// <summary>The best of the members that fit: none, one, or several that are equally good.</summary>
    public IReadOnlyList<Candidate> Best(IEnumerable<ClrMember> members)
    {
        List<ClrMember> usable = [.. members.Where(member => member.WhyUnsupported() is null)];
        object?[] constants = [.. arguments.Select(argument => (argument as ValueArgument)?.Constant)];
        return OverloadSearch.Run(constants, use => Under(use).Rank(usable));
    }

    /// <summary>The members that the arguments fit, whether or not GFT can call them and their constraints are met.</summary>
    public IEnumerable<ClrMember> Fitting(IEnumerable<ClrMember> members) =>
        members.Select(Match).OfType<Candidate>().Select(fit => fit.Member);

    /// <summary>Whether an extension method is meant for the receiver, whatever its other arguments.</summary>
    public static bool MayExtend(ClrMember method, ClrArgument receiver) => (method.Parameters[0].Type.NonNull, receiver) switch
    {
        (TypeVariable, _) => true,
        (ImportedType { Arguments.Count: > 0 } generic, ValueArgument value) => Supertypes.Of(value.Type, generic.Definition.References).Any(type => type.Definition == generic.Definition),
        (ArrayType, ValueArgument value) => ClrSubtyping.ElementOf(value.Type) is not null,
        var (type, _) => Conversions.Exists(receiver, type),
    };

    /// <summary>The form with its type arguments, written or inferred; null if they cannot be found.</summary>
    public Candidate? Close(Candidate open) =>
        typeArguments.Count > 0 ? (typeArguments.Count == open.Member.Arity ? open with { Member = open.Member.Construct(typeArguments) } : null)
        : open.Member.Arity == 0 ? open
        : TypeInference.Infer(open, arguments) is { } inferred ? open with { Member = open.Member.Construct(inferred) }
        : null;

    /// <summary>The position of the first argument that does not fit; -1 if all do.</summary>
    public int FirstMisfit(Candidate candidate)
    {
        for (int i = 0; i < arguments.Count; i++)
        {
            if (arguments[i] is OutputArgument != (candidate.PassingAt(i) == ClrPassing.Out) || !Conversions.Exists(arguments[i], candidate.TypeAt(i))
                || IsArrayInDisguise(candidate, i))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>Whether the arguments fit only if a real constant becomes a <c>float</c> or <c>decimal</c>.</summary>
    internal bool NarrowsReal(Candidate fitting) => Under(ConstantUse.Whole).FirstMisfit(fitting) >= 0;

    private OverloadResolver Under(ConstantUse use)
    {
        ClrArgument Seen(ClrArgument argument) => argument is ValueArgument { Constant: { } constant } value
            ? value with { Constant = NumberConstants.Under(use, constant) }
            : argument;
        return new OverloadResolver(typeArguments, [.. arguments.Select(Seen)]);
    }

    private List<Candidate> Rank(List<ClrMember> members)
    {
        List<Candidate> fits =
        [
            .. members.Select(Match).OfType<Candidate>().Where(fit => fit.Member.WhyNotTypeArguments() is null),
        ];
        if (fits.Count <= 1)
        {
            return fits;
        }

        fits = OverloadSearch.Unbeaten(fits, (a, b) => !HasLambdaError(a) && HasLambdaError(b));
        OverloadRanking<GftType> ranking = new(
            CompilerTypes.Instance, arguments.Count, (i, a, b) => Conversions.Compare(arguments[i], a, b));
        fits = ranking.Best(fits.ConvertAll(fit => new FittingOverload(fit))).ConvertAll(fit => fit.Candidate);

        // A lambda with an error fits anything; that error is the one to report.
        return fits.Exists(HasLambdaError) ? fits[..1] : fits;
    }

    // C# would spread an array of references over `params object[]`. Taking it as one element instead would mislead.
    private bool IsArrayInDisguise(Candidate candidate, int index) =>
        candidate.IsExpanded && index == candidate.FixedCount && index == arguments.Count - 1 && candidate.TypeAt(index) is DynType
        && arguments[index] is ValueArgument { Type.NonNull: ArrayType array } && !ClrSubtyping.IsValueType(array.Element);

    private Candidate? Match(ClrMember member)
    {
        foreach (Candidate open in Candidate.Forms(member, arguments.Count))
        {
            if (Close(open) is { } closed && FirstMisfit(closed) < 0)
            {
                return closed;
            }
        }

        return null;
    }

    private bool HasLambdaError(Candidate candidate) => Enumerable.Range(0, arguments.Count).Any(i =>
        arguments[i] is LambdaArgument lambda && Conversions.SignatureOf(candidate.TypeAt(i)) is { } invoke && lambda.ResultFor(invoke) is ErrorType);
}
