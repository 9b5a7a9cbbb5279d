using Gft.Compiler.Types;

namespace Gft.Compiler.Interop.Overloads;

/// <summary>One way to call a member: with its arguments as they are, or with the last ones gathered for <c>params</c>.</summary>
public sealed record Candidate(ClrMember Member, bool IsExpanded)
{
    /// <summary>The number of parameters that take one argument each, or their default.</summary>
    public int FixedCount => Member.Parameters.Count - (IsExpanded ? 1 : 0);

    public GftType TypeAt(int index)
    {
        GftType type = Member.Parameters[Math.Min(index, Member.Parameters.Count - 1)].Type;
        return index < FixedCount ? type : ParamsTypes.ElementOf(type.NonNull) ?? type;
    }

    public ClrPassing PassingAt(int index) => index < FixedCount ? Member.Parameters[index].Passing : ClrPassing.Value;

    public static IEnumerable<Candidate> Forms(ClrMember member, int count)
    {
        IReadOnlyList<ClrParameter> parameters = member.Parameters;
        if (count <= parameters.Count && parameters.Skip(count).All(parameter => parameter.IsOptional))
        {
            yield return new Candidate(member, IsExpanded: false);
        }

        if (parameters is [.., { IsParams: true }] && parameters.SkipLast(1).Skip(count).All(parameter => parameter.IsOptional))
        {
            yield return new Candidate(member, IsExpanded: true);
        }
    }
}
