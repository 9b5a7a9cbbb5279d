using Gft.Compiler.Gftil;
using Gft.Compiler.Interop;
using Gft.Compiler.Types;

namespace Gft.Compiler.Interpreter.DotNet;

/// <summary>Finds whether .NET code can look at a program's objects and arrays, and which arrays the program has.</summary>
internal sealed class MirrorSurvey
{
    private readonly HashSet<GftType> _seen = [];
    private readonly List<GftType> _elements = [];
    private readonly HashSet<ArrayType> _exposed = [];
    private bool _hasArraysOfReferences;

    public MirrorSurvey(GftilProgram program)
    {
        foreach (ClassSymbol @class in program.Classes)
        {
            @class.OwnFields.Select(field => field.Type).Concat(@class.Interfaces).ToList().ForEach(Visit);
        }

        List<Instruction> steps = [.. program.Functions.SelectMany(function => function.Instructions)];
        steps.ForEach(Visit);

        // `Dyn` reaches the .NET properties of such an array.
        NeedsMirrors |= _hasArraysOfReferences && steps.Exists(step => step is DynamicRead or DynamicSwap);
    }

    public bool NeedsMirrors { get; private set; }

    /// <summary>The element types for which <see cref="IsWrapped"/> holds.</summary>
    public IReadOnlyList<GftType> WrappedElements => _elements;

    /// <summary>The types of the arrays that the program converts to <c>Dyn</c> or to a .NET type, and of those in them.</summary>
    public IEnumerable<ArrayType> ExposedArrays => _exposed;

    /// <summary>Null if the program names no .NET type.</summary>
    public ReferenceSet? References { get; private set; }

    /// <summary>Whether an array keeps each such element in a struct, because its .NET type would not identify it.</summary>
    public static bool IsWrapped(GftType element) =>
        element.ObjectPart is not null
        || element is NullType or PrimitiveType { Kind: Primitive.Void }
        || (element is NullableType && !ClrSubtyping.IsValueType(element));

    // Nearly every program uses these, and they never ask what class an object has.
    private static bool IsBlind(GftType type) => type.NonNull switch
    {
        PrimitiveType or SetType => true,
        ArrayType array => array.Element is PrimitiveType,
        ImportedType imported => IsStore(imported) || imported.Definition.References.Exception.Accepts(imported),
        _ => false,
    };

    private static bool IsStore(ImportedType type) =>
        type.Definition.Metadata.Namespace == ReferenceSet.RelationshipStore;

    private void Visit(Instruction step)
    {
        foreach (Variable variable in step.Defined is { } result ? step.Operands.Append(result) : step.Operands)
        {
            Visit(variable.BaseType);
        }

        if (step is TestType test)
        {
            Visit(test.Type);
        }

        if (step is Copy { To.NonNull: DynType or ClrType } copy)
        {
            for (GftType type = copy.From; type.NonNull is ArrayType array; type = array.Element)
            {
                _exposed.Add(array);
            }
        }

        if (step is ClrCall { Member: var member } && !IsStore(member.Owner))
        {
            References = member.Owner.Definition.References;
            List<GftType> arguments = [.. member.TypeArguments, .. member.Owner.Arguments];
            arguments.ForEach(Visit);
            NeedsMirrors |= !step.Operands.Select(operand => operand.BaseType).Concat(arguments).All(IsBlind);
        }
    }

    private void Visit(GftType type)
    {
        if (type is PrimitiveType or DynType || !_seen.Add(type))
        {
            return;
        }

        switch (type.NonNull)
        {
            case ArrayType { Element: var element }:
                _hasArraysOfReferences |= element is FixedType or ArrayType;
                if (IsWrapped(element) && !_elements.Contains(element))
                {
                    _elements.Add(element);
                }

                Visit(element);
                break;
            case ClrArrayType array:
                NeedsMirrors = true;
                Visit(array.Element);
                break;
            case ImportedType imported:
                References = imported.Definition.References;
                NeedsMirrors |= !IsBlind(imported) || imported.Arguments.Count > 0;
                imported.Arguments.ToList().ForEach(Visit);
                break;
        }
    }
}
