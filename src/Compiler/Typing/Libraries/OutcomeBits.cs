using System.Numerics;
using Gft.Compiler.Types;
using Gft.Compiler.Typing.Declarations;

namespace Gft.Compiler.Typing.Libraries;

/// <summary>
/// Writes what a method may do when it throws as bits, so that a method which does less has only some of them. They are stored
/// in link tables. The first two say that it throws; then come, for each parameter that can be written to, a bit for a lost
/// permission, one for a changed state, one for each level of the guarantee, and one for each class of the hierarchy.
/// </summary>
internal sealed class OutcomeBits
{
    private const int FirstParameterBit = 2;
    private const int FirstGuaranteeBit = 2;

    private readonly Dictionary<ClassSymbol, Numbering> _numberings = [];

    /// <summary>The summary without what the bits cannot say.</summary>
    public static MethodSummary Expressible(MethodSummary summary, Signature signature)
    {
        Remains Kept(Remains left, Parameter parameter) => CanExpress(left, parameter) ? left : Remains.Nothing;

        return (summary with { Thrown = [.. summary.Thrown.Zip(signature.Parameters, Kept)] }).SeenThrough(signature);
    }

    public BigInteger Of(MethodSummary summary, Signature signature)
    {
        if (summary.Throws == Throwing.Never)
        {
            return BigInteger.Zero;
        }

        BigInteger bits = Ones(summary.Throws == Throwing.Remotely ? 1 : 2);
        int next = FirstParameterBit;
        foreach ((Parameter parameter, Remains left) in signature.Parameters.Zip(summary.Thrown))
        {
            if (parameter.Incoming.ObjectPart is { Permission.CanWrite: true } incoming)
            {
                Numbering numbering = NumberingOf(incoming.Class.Root);
                bits |= (CanExpress(left, parameter) ? Of(left, numbering) : Ones(numbering.Width)) << next;
                next += numbering.Width;
            }
        }

        return bits;
    }

    private static BigInteger Ones(int count) => (BigInteger.One << count) - 1;

    // Of two `full` permissions the one with the deeper guarantee is the weaker. Two `shared` ones do not compare.
    private static bool CanExpress(Remains left, Parameter parameter)
    {
        if (left.Type.ObjectPart is not { } after || parameter.Incoming.ObjectPart is not { } before)
        {
            return false;
        }

        bool isComparable = after.Access == Access.Full || after.Permission == before.Permission;
        return left.States is { } states ? isComparable && states.Root == before.Class.Root : after == before;
    }

    private static BigInteger Of(Remains left, Numbering numbering)
    {
        BigInteger bits = left.IsUnchanged ? 0 : 2;
        bits |= Ones(left.Type.ObjectPart?.Guarantee.Depth ?? 0) << FirstGuaranteeBit;
        foreach (ClassSymbol state in left.States?.States ?? [])
        {
            bits |= BigInteger.One << numbering.Bits[state];
        }

        return bits;
    }

    // The order is that of the hierarchy's own hash.
    private Numbering NumberingOf(ClassSymbol root)
    {
        if (!_numberings.TryGetValue(root, out Numbering? numbering))
        {
            List<ClassSymbol> states = StateSet.Of(root) is null ? [] : [.. root.Family];
            int first = FirstGuaranteeBit + states.Select(state => state.Depth).DefaultIfEmpty(root.Depth + 2).Max();
            Dictionary<ClassSymbol, int> bits = states.Index().ToDictionary(each => each.Item, each => first + each.Index);
            _numberings[root] = numbering = new Numbering(bits, first + states.Count);
        }

        return numbering;
    }

    private sealed record Numbering(Dictionary<ClassSymbol, int> Bits, int Width);
}
