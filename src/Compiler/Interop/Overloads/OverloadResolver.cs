using Gft.Compiler.Types;

namespace Gft.Compiler.Interop.Overloads;

/// <summary>C#'s overload resolution, among the members that GFT can call.</summary>
public sealed class OverloadResolver(IReadOnlyList<GftType> typeArguments, IReadOnlyList<ClrArgument> arguments)
{
    /// <summary>The best of the members that fit: none, one, or several that are equally good.</summary>
    public IReadOnlyList<Candidate> Best(IEnumerable<ClrMember> members)
    {
        List<Fit> fits =
        [
            .. members.Where(member => member.WhyUnsupported() is null).Select(Match).OfType<Fit>()
                .Where(fit => fit.Closed.Member.WhyNotTypeArguments() is null),
        ];
        if (fits.Count > 1)
        {
            fits = Unbeaten(fits, (a, b) => !HasLambdaError(a.Closed) && HasLambdaError(b.Closed));
            fits = Unbeaten(fits, (a, b) => Hides(a.Closed.Member, b.Closed.Member));
            fits = Unbeaten(fits, IsBetter);
        }

        // A lambda with an error fits anything; that error is the one to report.
        return [.. fits.Select(fit => fit.Closed).Take(fits.Any(fit => HasLambdaError(fit.Closed)) ? 1 : fits.Count)];
    }

    /// <summary>The members that the arguments fit, whether or not GFT can call them and their constraints are met.</summary>
    public IEnumerable<ClrMember> Fitting(IEnumerable<ClrMember> members) => members.Select(Match).OfType<Fit>().Select(fit => fit.Closed.Member);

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

    private static List<Fit> Unbeaten(List<Fit> fits, Func<Fit, Fit, bool> beats) =>
        fits.FindAll(fit => !fits.Any(other => other != fit && beats(other, fit))) is { Count: > 0 } left ? left : fits;

    private static bool Hides(ClrMember member, ClrMember other) =>
        member.Owner == other.Owner
            ? member.Priority > other.Priority
            : other.Owner.Accepts(member.Owner) || other.Owner.Definition.SystemName == "Object";

    private static int Specificity(GftType a, GftType b) => (a.NonNull, b.NonNull) switch
    {
        (TypeVariable, TypeVariable) => 0,
        (TypeVariable, _) => -1,
        (_, TypeVariable) => 1,
        (ArrayType first, ArrayType second) => Specificity(first.Element, second.Element),
        (ImportedType first, ImportedType second) => Overall(first.Arguments.Zip(second.Arguments, Specificity)),
        _ => 0,
    };

    private static int Overall(IEnumerable<int> verdicts)
    {
        int[] all = [.. verdicts];
        return (all.Contains(1) ? 1 : 0) - (all.Contains(-1) ? 1 : 0);
    }

    // C# would spread an array of references over `params object[]`. Taking it as one element instead would mislead.
    private bool IsArrayInDisguise(Candidate candidate, int index) =>
        candidate.IsExpanded && index == candidate.FixedCount && index == arguments.Count - 1 && candidate.TypeAt(index) is DynType
        && arguments[index] is ValueArgument { Type.NonNull: ArrayType array } && !ClrSubtyping.IsValueType(array.Element);

    private Fit? Match(ClrMember member)
    {
        foreach (Candidate open in Candidate.Forms(member, arguments.Count))
        {
            if (Close(open) is { } closed && FirstMisfit(closed) < 0)
            {
                return new Fit(open, closed);
            }
        }

        return null;
    }

    private bool HasLambdaError(Candidate candidate) => Enumerable.Range(0, arguments.Count).Any(i =>
        arguments[i] is LambdaArgument lambda && Conversions.SignatureOf(candidate.TypeAt(i)) is { } invoke && lambda.ResultFor(invoke) is ErrorType);

    private bool IsBetter(Fit a, Fit b)
    {
        IEnumerable<int> positions = Enumerable.Range(0, arguments.Count);
        int[] verdicts = [.. positions.Select(i => Conversions.Compare(arguments[i], a.Closed.TypeAt(i), b.Closed.TypeAt(i)))];
        if (verdicts.Any(verdict => verdict != 0) || !positions.All(i => ClrSubtyping.AreSame(a.Closed.TypeAt(i), b.Closed.TypeAt(i))))
        {
            return Overall(verdicts) > 0;
        }

        int order = Rank(b.Closed).CompareTo(Rank(a.Closed));
        return (order != 0 ? order : Overall(positions.Select(i => Specificity(a.Open.TypeAt(i), b.Open.TypeAt(i))))) > 0;
    }

    // C#'s tie-breakers, in order; lower is better.
    private (bool, bool, int, bool, int) Rank(Candidate candidate) => (
        candidate.Member.Arity > 0,
        candidate.IsExpanded,
        candidate.IsExpanded ? -candidate.FixedCount : 0,
        candidate.FixedCount > arguments.Count,
        candidate.Member.Parameters.Count(parameter => parameter.Passing == ClrPassing.In));

    private sealed record Fit(Candidate Open, Candidate Closed);
}
