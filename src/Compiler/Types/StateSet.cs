using System.Numerics;

namespace Gft.Compiler.Types;

/// <summary>Some of the concrete states of one hierarchy. It is a set of bits, so that a thousand states cost little more than ten.</summary>
internal sealed record StateSet
{
    private readonly BigInteger _bits;

    private StateSet(ClassSymbol root, BigInteger bits)
    {
        Root = root;
        _bits = bits;
    }

    public ClassSymbol Root { get; }

    public bool IsEmpty => _bits.IsZero;

    /// <summary>In the order of their declarations, with parents first.</summary>
    public IEnumerable<ClassSymbol> States
    {
        get
        {
            byte[] bytes = _bits.ToByteArray(isUnsigned: true);
            for (int i = 0; i < bytes.Length; i++)
            {
                for (int rest = bytes[i]; rest != 0; rest &= rest - 1)
                {
                    yield return Root.StateAt((i * 8) + BitOperations.TrailingZeroCount(rest));
                }
            }
        }
    }

    /// <summary>The lowest class that all of the states belong to.</summary>
    public ClassSymbol CommonClass
    {
        get
        {
            ClassSymbol common = States.FirstOrDefault() ?? Root;
            while (common != Root && !IsSubsetOf(Below(common)))
            {
                common = common.Parent ?? Root;
            }

            return common;
        }
    }

    /// <summary>The states that an object of the class can be in; null if they cannot be listed.</summary>
    public static StateSet? Of(ClassSymbol @class)
    {
        bool isListed = @class is { Kind: ClassKind.State, Origin: ClassOrigin.Declared, IsObject: false };
        return isListed && Below(@class) is { IsEmpty: false } states ? states : null;
    }

    /// <summary>The class itself, without those below it.</summary>
    public static StateSet? Exactly(ClassSymbol @class) => Of(@class) is null ? null : Only(@class);

    /// <summary>Null stands for any state at all, which is also what two hierarchies come to.</summary>
    public static StateSet? Either(StateSet? first, StateSet? second)
    {
        if (first is null || second is null)
        {
            return null;
        }

        if (second.IsSubsetOf(first))
        {
            return first;
        }

        return first.IsEmpty ? second : first.Root == second.Root ? new StateSet(first.Root, first._bits | second._bits) : null;
    }

    /// <summary>Null stands for any state at all.</summary>
    public static StateSet? Both(StateSet? first, StateSet? second) => first is null ? second : second is null ? first : first.Within(second);

    public bool Contains(ClassSymbol state) => state.Root == Root && !(_bits >> state.Ordinal).IsEven;

    public bool IsSubsetOf(StateSet other) => IsEmpty || (Root == other.Root && (_bits & other._bits) == _bits);

    public StateSet Within(StateSet other) => With(Root == other.Root ? _bits & other._bits : BigInteger.Zero);

    public StateSet Within(ClassSymbol @class) => @class.IsObject ? this : Within(Below(@class));

    public StateSet Without(StateSet other) => Root == other.Root ? With(_bits & ~other._bits) : this;

    public StateSet Without(ClassSymbol @class) => Without(Within(@class));

    /// <summary>The fewest classes that name these states. A parent stands for its whole family if all of that is here.</summary>
    public List<ClassSymbol> Outline()
    {
        List<ClassSymbol> outline = [];
        for (StateSet rest = this; rest.States.FirstOrDefault() is { } state;)
        {
            while (state is { Parent: { IsObject: false } parent } && Below(parent).IsSubsetOf(this) && Below(parent) != Below(state))
            {
                state = parent;
            }

            outline.Add(state);
            rest = rest.Without(Below(state).IsSubsetOf(this) ? Below(state) : Only(state));
        }

        return outline;
    }

    public override string ToString() => string.Join(" | ", Outline());

    private static StateSet Only(ClassSymbol state) => new(state.Root, state.IsAbstract ? BigInteger.Zero : BigInteger.One << state.Ordinal);

    private static StateSet Below(ClassSymbol @class) =>
        @class.ConcreteStates ??= new StateSet(
            @class.Root, @class.Subclasses.Aggregate(Only(@class)._bits, (bits, subclass) => bits | Below(subclass)._bits));

    private StateSet With(BigInteger bits) => bits == _bits ? this : new StateSet(Root, bits);
}
