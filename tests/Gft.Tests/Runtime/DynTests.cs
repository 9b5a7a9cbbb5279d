using Gft.Runtime;
using Microsoft.CSharp.RuntimeBinder;

namespace Gft.Tests.Runtime;

public class DynTests
{
    private const string Site = "a.gft(1,1)";

    private static readonly object[] Values =
    [
        0, 1, -7, 33, int.MaxValue, 0L, -3L, 1L << 32, (1L << 32) + 1, 0.0, -0.0, 1.0, 2.5, double.NaN, 'a', (byte)200, (short)-5, true, false,
        (sbyte)-1, (ushort)9, 4000000000U, 1UL, ulong.MaxValue, 0.1f, 1.10m, 1m, DayOfWeek.Friday,
    ];

    private static readonly Dictionary<string, (Func<Dyn, Dyn, string, Dyn> Ours, Func<dynamic, dynamic, object> CSharp)> Operators = new()
    {
        ["+"] = (DynOperators.Add, (a, b) => a + b),
        ["-"] = (DynOperators.Subtract, (a, b) => a - b),
        ["*"] = (DynOperators.Multiply, (a, b) => a * b),
        ["/"] = (DynOperators.Divide, (a, b) => a / b),
        ["%"] = (DynOperators.Remainder, (a, b) => a % b),
        ["&"] = (DynOperators.And, (a, b) => a & b),
        ["|"] = (DynOperators.Or, (a, b) => a | b),
        ["^"] = (DynOperators.Xor, (a, b) => a ^ b),
        ["<<"] = (DynOperators.ShiftLeft, (a, b) => a << b),
        [">>"] = (DynOperators.ShiftRight, (a, b) => a >> b),
        ["<"] = ((a, b, site) => Dyn.From(DynOperators.Less(a, b, site)), (a, b) => a < b),
        ["<="] = ((a, b, site) => Dyn.From(DynOperators.LessOrEqual(a, b, site)), (a, b) => a <= b),
        [">"] = ((a, b, site) => Dyn.From(DynOperators.Greater(a, b, site)), (a, b) => a > b),
        [">="] = ((a, b, site) => Dyn.From(DynOperators.GreaterOrEqual(a, b, site)), (a, b) => a >= b),
        ["unary +"] = ((a, _, site) => DynOperators.Plus(a, site), (a, _) => +a),
        ["unary -"] = ((a, _, site) => DynOperators.Negate(a, site), (a, _) => -a),
        ["~"] = ((a, _, site) => DynOperators.Complement(a, site), (a, _) => ~a),
        ["!"] = ((a, _, site) => DynOperators.Not(a, site), (a, _) => !a),
        ["to int"] = ((a, _, site) => Dyn.From(Dyn.ToInt(a, site)), (a, _) => Implicit<int>(a)),
        ["to long"] = ((a, _, site) => Dyn.From(Dyn.ToLong(a, site)), (a, _) => Implicit<long>(a)),
        ["to double"] = ((a, _, site) => Dyn.From(Dyn.ToDouble(a, site)), (a, _) => Implicit<double>(a)),
        ["to char"] = ((a, _, site) => Dyn.From(Dyn.ToChar(a, site)), (a, _) => Implicit<char>(a)),
        ["to byte"] = ((a, _, site) => Dyn.From(Dyn.ToByte(a, site)), (a, _) => Implicit<byte>(a)),
        ["to bool"] = ((a, _, site) => Dyn.From(Dyn.ToBool(a, site)), (a, _) => Implicit<bool>(a)),
    };

    public static TheoryData<string> OperatorNames => [.. Operators.Keys];

    [Theory]
    [MemberData(nameof(OperatorNames))]
    public void An_operator_agrees_with_CSharp_on_every_pair_of_kinds(string name)
    {
        (Func<Dyn, Dyn, string, Dyn> ours, Func<dynamic, dynamic, object> theirs) = Operators[name];
        foreach ((object a, object b) in from a in Values from b in Values select (a, b))
        {
            Assert.Equal((a, b, Outcome(() => theirs(a, b))), (a, b, Outcome(() => Dyn.ToObject(ours(Dyn.FromObject(a), Dyn.FromObject(b), Site)))));
        }
    }

    [Fact]
    public void Equality_is_that_of_CSharp_and_by_value_where_CSharp_has_none()
    {
        foreach ((object a, object b) in from a in Values from b in Values select (a, b))
        {
            bool expected = Outcome(() => (dynamic)a == (dynamic)b) as bool? ?? HaveOneValue(a, b);
            Assert.Equal((a, b, expected), (a, b, DynOperators.Equal(Dyn.FromObject(a), Dyn.FromObject(b))));
        }
    }

    [Fact]
    public void Strings_and_structs_are_equal_by_value_and_the_rest_by_identity()
    {
        static bool Equal(object? a, object? b) => DynOperators.Equal(Dyn.FromObject(a), Dyn.FromObject(b));
        Version version = new(1, 0);

        Assert.True(Equal("aa", new string('a', 2)) && Equal(TimeSpan.FromHours(1), TimeSpan.FromMinutes(60)) && Equal(version, version));
        Assert.True(Equal(null, null) && Equal(default(Unit), default(Unit)));
        Assert.False(Equal(version, new Version(1, 0)) || Equal("1", 1) || Equal(null, 0) || Equal(false, null) || Equal(default(Unit), null));
    }

    [Fact]
    public void Every_value_comes_back_as_it_went_in() =>
        Assert.All([.. Values, "text", default(Unit), null], (object? value) => Assert.Equal(value, Dyn.ToObject(Dyn.FromObject(value))));

    [Fact]
    public void The_default_is_null() => Assert.Equal(DynKind.Null, default(Dyn).Kind);

    [Fact]
    public void Plus_joins_text_when_either_side_is_a_string()
    {
        Assert.Equal("atrue", DynOperators.Add(Dyn.FromReference("a"), Dyn.From(true), Site).Reference);
        Assert.Equal("nulla", DynOperators.Add(Dyn.Null, Dyn.FromReference("a"), Site).Reference);
    }

    [Fact]
    public void The_unsigned_shift_keeps_the_width_of_its_operand()
    {
        Assert.Equal(15, Dyn.ToObject(DynOperators.UnsignedShiftRight(Dyn.From(-1), Dyn.From(28), Site)));
        Assert.Equal(15L, Dyn.ToObject(DynOperators.UnsignedShiftRight(Dyn.From(-1L), Dyn.From(60), Site)));
    }

    [Fact]
    public void The_smallest_number_over_minus_one_wraps()
    {
        Assert.Equal((int.MinValue, 0), (Arithmetic.Divide(int.MinValue, -1, Site), Arithmetic.Remainder(int.MinValue, -1, Site)));
        Assert.Equal((long.MinValue, 0), (Arithmetic.Divide(long.MinValue, -1, Site), Arithmetic.Remainder(long.MinValue, -1, Site)));
    }

    [Fact]
    public void Arithmetic_on_mixed_numbers_allocates_nothing()
    {
        static Dyn Work() => DynOperators.Multiply(DynOperators.Add(Dyn.From(1), Dyn.From(2L), Site), Dyn.From(0.5), Site);
        Work();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Dyn result = Work();

        Assert.Equal((0L, 1.5), (GC.GetAllocatedBytesForCurrentThread() - before, result.AsDouble));
    }

    private static bool HaveOneValue(object a, object b) =>
        FormattableString.Invariant($"{a}") == FormattableString.Invariant($"{b}");

    private static T Implicit<T>(dynamic value) => value;

    private static object? Outcome(Func<object?> operation)
    {
        try
        {
            return operation();
        }
        catch (Exception exception) when (exception is TypestateException or RuntimeBinderException or DivideByZeroException)
        {
            return (exception as TypestateException)?.Code ?? (exception is DivideByZeroException ? "GFT2005" : "GFT2001");
        }
    }
}
