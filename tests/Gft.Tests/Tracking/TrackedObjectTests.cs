using Gft.Runtime;

namespace Gft.Tests.Tracking;

public sealed class TrackedObjectTests
{
    private static readonly int[] Depths = [0, 1, 2, 3, 4, 5, 6, 255, 256, 999, 1000];
    private static readonly Claim[] Claims = [.. Enum.GetValues<ClaimKind>().SelectMany(kind => Depths.Select(depth => Chain.Claim(kind, depth)))];

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 3)]
    [InlineData(3, 100)]
    [InlineData(4, 1000)]
    public void Counts_admit_what_a_multiset_admits(int seed, int largestChange)
    {
        Random random = new(seed);
        Chain counts = new(1000);
        Dictionary<Claim, int> held = [];
        for (int step = 0; step < 20_000; step++)
        {
            Claim claim = Claims[random.Next(Claims.Length)];
            int change = claim.Kind == ClaimKind.Full ? 1 : random.Next(1, largestChange + 1);
            if (held.Count > 0 && random.Next(5) < 2)
            {
                claim = held.Keys.ElementAt(random.Next(held.Count));
                change = random.Next(2) == 0 ? -held[claim] : -Math.Min(change, held[claim]);
            }
            else if (!held.Keys.All(claim.IsCompatibleWith))
            {
                continue;
            }

            counts.Move(claim, change);
            if ((held[claim] = held.GetValueOrDefault(claim) + change) == 0)
            {
                held.Remove(claim);
            }

            Assert.DoesNotContain(Claims, wanted => counts.Admits(wanted) != held.Keys.All(wanted.IsCompatibleWith));
        }
    }

    [Theory]
    [InlineData(ClaimKind.Pure, 1)]
    [InlineData(ClaimKind.Pure, 4)]
    [InlineData(ClaimKind.Pure, 1000)]
    [InlineData(ClaimKind.Shared, 1000)]
    public void Ten_million_aliases_are_counted_exactly(ClaimKind kind, int depth)
    {
        const int Aliases = 10_000_000;
        Chain counts = new(1000);
        Claim alias = Chain.Claim(kind, depth);
        for (int i = 0; i < Aliases; i++)
        {
            counts.Move(alias, 1);
        }

        int refused = 0;
        for (int i = 0; i < Aliases; i++)
        {
            refused += counts.AdmitsFull(depth - 1) ? 0 : 1;
            counts.Move(alias, -1);
        }

        Assert.Equal(Aliases, refused);
        Assert.True(counts.AdmitsFull(0));
    }

    [Fact]
    public void A_shared_count_does_not_wrap_at_32_bits()
    {
        Chain counts = new(1);
        for (int i = 0; i < 4; i++)
        {
            counts.Move(Chain.Claim(ClaimKind.Shared, 1), 1 << 30);
        }

        Assert.False(counts.AdmitsFull(1));
        Assert.True(counts.AdmitsShared(1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(9)]
    public void Moves_may_come_in_any_order(int depth)
    {
        Chain counts = new(10);
        counts.CountPure(depth, -1);
        counts.Move(Chain.Claim(ClaimKind.Full, 2), -1);
        counts.Move(Chain.Claim(ClaimKind.Shared, 1), -1);
        counts.Move(Chain.Claim(ClaimKind.Full, 2), 1);
        counts.Move(Chain.Claim(ClaimKind.Shared, 1), 1);
        counts.CountPure(depth, 1);

        Assert.True(counts.AdmitsFull(0));
    }

    [Fact]
    public void A_conflict_names_the_writer_or_else_the_deepest_reader()
    {
        Chain counts = new(8);
        counts.CountPure(2, 1);
        counts.CountPure(6, 1);
        Assert.Equal("x needs full(S1), but another reference holds pure(S6)", Refusal(() => counts.CheckFull(1, "here", "x", false)));

        counts.Move(Chain.Claim(ClaimKind.Shared, 7), 1);
        Assert.Equal("x needs shared(Object), but another reference holds shared(S7)", Refusal(() => counts.CheckShared(0, "here", "x", false)));
        Assert.Equal("x needs pure(S8), but another reference holds shared(S7)", Refusal(() => counts.CheckPure(8, "here", "x", false)));
    }

    [Fact]
    public void A_state_change_must_stay_within_the_lowest_guarantee_and_meet_no_full_permission()
    {
        Chain counts = new(3);
        counts.CountPure(2, 1);
        counts.CheckUpdate(1, "here", "x");
        Assert.Equal("x cannot become S1: another reference is guaranteed that it stays S2", Refusal(() => counts.CheckUpdate(0, "here", "x")));

        counts.Move(Chain.Claim(ClaimKind.Full, 2), 1);
        Assert.Equal("x needs shared(S2), but another reference holds full(S2)", Refusal(() => counts.CheckUpdate(1, "here", "x")));
    }

    [Fact]
    public void Tracking_adds_at_most_sixteen_bytes()
    {
        Assert.InRange(BytesOf(() => new Chain(1)) - BytesOf(() => new Erased()), 0, 16);
    }

    private static string Refusal(Action check) => Assert.Throws<TypestateException>(check).Message;

    private static long BytesOf(Func<object> create)
    {
        GC.KeepAlive(create());
        long before = GC.GetAllocatedBytesForCurrentThread();
        GC.KeepAlive(create());
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private sealed class Erased : GftObject
    {
        public override string StateName => nameof(Erased);
    }
}
