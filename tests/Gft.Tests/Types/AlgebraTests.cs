using Gft.Compiler.Types;
using Gft.Runtime;

namespace Gft.Tests.Types;

/// <summary>Each property is tried on every type, pair or triple of each of some seeded hierarchies.</summary>
public class AlgebraTests
{
    private static readonly PaperModel[] Models = [.. Enumerable.Range(1, 12).Select(seed => new PaperModel(seed))];

    [Fact]
    public void Subpermission_and_compatibility_agree_with_the_inductive_rules() => ForAllPairs((model, a, b) =>
        a.Permission.IsSubpermissionOf(b.Permission) == model.IsBelow(a.Permission, b.Permission)
        && a.Permission.IsCompatibleWith(b.Permission) == PaperModel.AreCompatible(a.Permission, b.Permission));

    [Fact]
    public void Subtyping_and_splitting_agree_with_the_inductive_rules() => ForAllPairs((model, a, b) =>
        model.Remainder(a, b) is { } remainder ? a.IsSubtypeOf(b) && a.Split(b) == remainder : !a.IsSubtypeOf(b));

    [Fact]
    public void Subtyping_is_antisymmetric() => ForAllPairs((_, a, b) => (a.IsSubtypeOf(b) && b.IsSubtypeOf(a)) == (a == b));

    [Fact]
    public void Both_halves_of_a_split_are_compatible_and_well_formed() => ForAllSplits((model, _, part, rest) =>
        PaperModel.AreCompatible(part.Permission, rest.Permission) && model.Types.Contains(rest));

    [Fact]
    public void What_was_compatible_with_the_whole_is_compatible_with_both_halves() => ForAllSplits((model, whole, part, rest) =>
        model.Permissions.Where(other => PaperModel.AreCompatible(other, whole.Permission))
            .All(other => other.IsCompatibleWith(part.Permission) && other.IsCompatibleWith(rest.Permission)));

    [Fact]
    public void Merging_undoes_a_split_but_for_a_lowered_guarantee_or_sharing() => ForAllSplits((_, whole, part, rest) =>
        rest.Merge(part) == new ObjectType(part.Access == Access.Shared ? Access.Shared : whole.Access, rest.Guarantee, whole.Class));

    [Fact]
    public void A_merge_exists_for_what_one_object_can_have_and_is_below_both() => ForAllPairs((model, a, b) =>
        PaperModel.AreCompatible(a.Permission, b.Permission) && (PaperModel.Extends(a.Class, b.Class) || PaperModel.Extends(b.Class, a.Class))
            ? a.Merge(b) is ObjectType merged && merged == b.Merge(a) && model.IsSubtype(merged, a) && model.IsSubtype(merged, b)
            : a.Merge(b) is null);

    [Fact]
    public void A_join_is_a_well_formed_upper_bound() => ForAllPairs((model, a, b) =>
        a.Join(b) is ObjectType join && join == b.Join(a) && model.Types.Contains(join) && model.IsSubtype(a, join) && model.IsSubtype(b, join));

    [Fact]
    public void A_join_is_least() => ForAllPairs((model, a, b) =>
        a.Join(b) is ObjectType join && model.Types.Where(bound => model.IsSubtype(a, bound) && model.IsSubtype(b, bound)).All(bound => model.IsSubtype(join, bound)));

    [Fact]
    public void Demotion_forgets_the_class_of_all_but_full_and_is_idempotent() => ForAllPairs((model, a, _) =>
        a.Demote() is ObjectType demoted && demoted == (a.Access == Access.Full ? a : a with { Class = a.Guarantee })
        && model.IsSubtype(a, demoted) && !demoted.IsDemotable());

    [Fact]
    public void A_demoted_type_stays_true_whatever_a_compatible_writer_does() => ForAllPairs((model, a, writer) =>
        !writer.Permission.CanWrite || !PaperModel.AreCompatible(a.Permission, writer.Permission) || PaperModel.Extends(writer.Class, ((ObjectType)a.Demote()).Class));

    [Fact]
    public void Dyn_is_the_top_and_takes_nothing() => ForAllPairs((_, a, _) =>
        a.IsSubtypeOf(GftType.Dyn) && !GftType.Dyn.IsSubtypeOf(a) && a.Split(GftType.Dyn) == a && GftType.Dyn.Merge(a) == a && a.Join(GftType.Dyn) == GftType.Dyn);

    [Fact]
    public void A_nullable_type_follows_the_type_inside_it() => ForAllPairs((_, a, b) =>
        a.OrNull().IsSubtypeOf(b.OrNull()) == a.IsSubtypeOf(b) && !a.OrNull().IsSubtypeOf(b)
        && a.OrNull().Join(b) == a.Join(b).OrNull() && a.OrNull().Demote() == a.Demote().OrNull());

    [Fact]
    public void The_runtime_judges_compatibility_by_depth_alone() => ForAllPairs((_, a, b) =>
        a.Class != b.Class || ClaimOf(a).IsCompatibleWith(ClaimOf(b)) == PaperModel.AreCompatible(a.Permission, b.Permission));

    private static Claim ClaimOf(ObjectType type) => new(Enum.Parse<ClaimKind>($"{type.Access}"), type.Guarantee.Depth, type.Guarantee.Name);

    private static void ForAllSplits(Func<PaperModel, ObjectType, ObjectType, ObjectType, bool> property) =>
        ForAllPairs((model, whole, part) => !model.IsSubtype(whole, part) || property(model, whole, part, (ObjectType)whole.Split(part)));

    private static void ForAllPairs(Func<PaperModel, ObjectType, ObjectType, bool> property) => Assert.Empty(
        (from model in Models.Index()
         from pair in model.Item.Pairs
         where !property(model.Item, pair.Item1, pair.Item2)
         select $"hierarchy {model.Index}: {pair.Item1.Spelling} and {pair.Item2.Spelling}").Take(3));
}
