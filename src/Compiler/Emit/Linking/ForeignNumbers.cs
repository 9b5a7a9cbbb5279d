using Gft.Compiler.Emit.Bodies;
using Gft.Compiler.Gftil;
using Gft.Compiler.Types;
using Gft.Runtime;
using Gft.Runtime.DotNet;
using OpCodes = Mono.Cecil.Cil.OpCodes;

namespace Gft.Compiler.Emit.Linking;

/// <summary>The parts of <see cref="IDynNumbers"/> on one class.</summary>
internal static class ForeignNumbers
{
    /// <summary>The members that take such a number, with their namesakes in other states.</summary>
    public static List<MemberSymbol> Among(IReadOnlyList<MemberSymbol> members)
    {
        HashSet<string> names =
        [
            .. members.Where(member => TypesOf(member).Any(WrittenFit.Applies)).Select(member => member.Name),
        ];
        return [.. members.Where(member => names.Contains(member.Name))];
    }

    public static ClassSymbol? OwnerOf(MemberSymbol member) =>
        member is FieldSymbol field ? field.Owner : (member as MethodSymbol)?.Owner;

    /// <summary>Leaves the answer of <see cref="IDynNumbers.TypeOf"/> for one member.</summary>
    public static void Answer(MethodWriter il, MemberSymbol member)
    {
        foreach ((int position, GftType type) in TypesOf(member).Index().Where(each => WrittenFit.Applies(each.Item)))
        {
            Label other = new();
            il.LoadArgument(2);
            il.LoadInt(position);
            il.Emit(OpCodes.Bne_Un, other);
            il.Emit(OpCodes.Ldtoken, il.Assembler.Types.Of(type.NonNull));
            il.Call(typeof(Type), nameof(Type.GetTypeFromHandle));
            il.Call(typeof(Dyn), nameof(Dyn.FromReference));
            il.Emit(OpCodes.Ret);
            il.Mark(other);
        }

        il.Call(typeof(Dyn), "get_Null");
    }

    private static IEnumerable<GftType> TypesOf(MemberSymbol member) => member switch
    {
        FieldSymbol field => [field.Type],
        MethodSymbol method => method.Signature.Explicit.Select(parameter => parameter.Incoming),
        _ => throw new ArgumentException($"`{member.Name}` is neither a field nor a method.", nameof(member)),
    };
}
