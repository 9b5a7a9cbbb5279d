using Mono.Cecil;

namespace Gft.Compiler.Interop;

/// <summary>Who gives an interface's method its body, if the class does not.</summary>
internal enum SlotBody
{
    Missing,

    /// <summary>One interface's body, which overrides every other.</summary>
    Inherited,

    /// <summary>Several interfaces have their say, and none extends all the others.</summary>
    Ambiguous,
}

/// <summary>A method of a .NET interface, as one class inherits it.</summary>
/// <param name="Sources">The interfaces that give it a body or take that away, and that no other overrules.</param>
internal sealed record InterfaceSlot(ClrMember Member, SlotBody Body, IReadOnlyList<ImportedType> Sources);

/// <summary>Finds, by .NET's rule of the most specific override, what a set of interfaces leaves to a class.</summary>
internal static class InterfaceSlots
{
    /// <param name="interfaces">With all that they extend.</param>
    public static IEnumerable<InterfaceSlot> Of(IReadOnlyList<ImportedType> interfaces)
    {
        ILookup<string, Override> overrides = interfaces.SelectMany(OverridesIn).ToLookup(each => each.Target.Name);
        foreach (ClrMember member in interfaces.SelectMany(type => type.Slots()))
        {
            List<Override> all = [.. overrides[member.Name].Where(each => each.IsOf(member))];
            List<Override> last = all.FindAll(one => !all.Exists(other => Extends(other.Owner, one.Owner)));
            SlotBody body = last switch
            {
                [] => member.IsAbstract ? SlotBody.Missing : SlotBody.Inherited,
                [var only] => only.IsAbstract ? SlotBody.Missing : SlotBody.Inherited,
                _ => last.TrueForAll(each => each.IsAbstract) ? SlotBody.Missing : SlotBody.Ambiguous,
            };
            yield return new InterfaceSlot(member, body, [.. last.Select(each => each.Owner)]);
        }
    }

    private static bool Extends(ImportedType type, ImportedType other) =>
        type.Interfaces.Any(inherited => ClrSubtyping.AreSame(inherited, other));

    private static IEnumerable<Override> OverridesIn(ImportedType owner) =>
        from method in owner.Definition.Metadata.Methods
        where method.HasOverrides
        from target in method.Overrides
        select new Override(owner, target, method.IsAbstract);

    private sealed record Override(ImportedType Owner, MethodReference Target, bool IsAbstract)
    {
        public bool IsOf(ClrMember slot) =>
            ClrMember.SignatureKeyOf(Target) == slot.SignatureKey
            && ClrSubtyping.AreSame(new SignatureReader(Owner, []).Plain(Target.DeclaringType), slot.Owner);
    }
}
